'use strict';
const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const picture = byId('picture');
const viewNames = ['Before', 'After', data.subtracts ? 'Removed' : 'Added'];
const curveColours = ['#0072b2', '#d55e00', '#009e73'];
const margin = { left: 54, top: 22, right: 10, bottom: 38 };
const everything = { left: 0, right: 1, top: 0, bottom: 1 };
const state = { view: 1, flipsTo: 0, variant: 0, gather: 0, zoom: everything, drag: null };
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const current = () => data.variants[state.variant].gathers[state.gather];

// Keeps the result for the latest key alone, so memory does not grow with what has been looked at.
function latest() {
  let known, value;
  return (key, make) => {
    if (known !== String(key)) [known, value] = [String(key), make()];
    return value;
  };
}
const cached = { views: latest(), gain: latest(), spectra: latest() };

// Samples

const halves = Float32Array.from({ length: 65536 }, (_, bits) => {
  const exponent = bits >> 10 & 31, fraction = (bits & 1023) / 1024;
  return (bits >> 15 ? -1 : 1) * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
});

// Each trace is a power of two and then 16-bit floats.
function decode(panel, { traces, samples }) {
  const bytes = atob(data.panels[panel]), values = new Float64Array(traces * samples);
  const word = at => bytes.charCodeAt(2 * at) | bytes.charCodeAt(2 * at + 1) << 8;
  for (let trace = 0; trace < traces; trace++) {
    const first = trace * (samples + 1), scale = 2 ** (word(first) << 16 >> 16);
    for (let t = 0; t < samples; t++) values[trace * samples + t] = scale * halves[word(first + 1 + t)];
  }
  return values;
}

function views(gather) {
  return cached.views([gather.before, gather.after], () => {
    const before = decode(gather.before, gather), after = decode(gather.after, gather);
    return [before, after, before.map((value, i) => data.subtracts ? value - after[i] : after[i] - value)];
  });
}

// One gain for every view and variant of a gather, measured on the least size that any variant leaves of each sample.
// So the noise that a weaker variant leaves does not dim the others.
function gainOf(gather) {
  const span = +byId('agc').value, power = +byId('power').value, { traces, samples, down } = gather;
  const { gains, sizes } = cached.gain([state.gather, gather.before, span, power], () => {
    const alike = data.variants.map(variant => variant.gathers[state.gather]).filter(other => other?.before === gather.before);
    const level = new Float64Array(traces * samples).fill(Infinity), gains = new Float64Array(level.length);
    for (const other of alike) decode(other.after, gather).forEach((value, i) => level[i] = Math.min(level[i], Math.abs(value)));
    const step = (down.end - down.start) / samples;
    const byTime = Float64Array.from({ length: samples }, (_, t) => Math.max(down.start + step * (t + 0.5), step) ** power);
    for (let first = 0; first < level.length; first += samples) {
      let own = level.subarray(first, first + samples);
      if (!own.some(Boolean)) own = views(gather)[0].subarray(first, first + samples).map(Math.abs);
      gains.set(span ? automaticGain(own, Math.ceil(span / step / 2)) : byTime, first);
    }
    const stride = 1 + Math.floor(level.length / 1e5);
    return { gains, sizes: level.map((size, i) => i % stride ? 0 : size * gains[i]).filter(Boolean).sort() };
  });
  const clip = sizes[Math.round(byId('clip').value / 100 * (sizes.length - 1))] ?? 1;
  return { gains, scale: 10 ** (byId('gain').value / 20) / clip };
}

// The floor keeps a mute, and the silence of modelled data, from being raised.
function automaticGain(sizes, reach) {
  const sums = new Float64Array(sizes.length + 1);
  sizes.forEach((size, t) => sums[t + 1] = sums[t] + size);
  const levels = sizes.map((_, t) => {
    const first = Math.max(0, t - reach), end = Math.min(sizes.length, t + reach + 1);
    return (sums[end] - sums[first]) / (end - first);
  });
  const sorted = levels.toSorted(), floor = 0.2 * sorted[sorted.length >> 1] + 1e-3 * sorted.at(-1);
  return levels.map(level => floor ? 1 / (level + floor) : 0);
}

// The traces and samples that the zoom covers.
function visible({ traces, samples }) {
  const range = (low, high, count) => {
    const first = Math.min(Math.floor(low * count + 1e-6), count - 1);
    return [first, clamp(Math.ceil(high * count - 1e-6) - first, 1, count - first)];
  };
  const [trace, wide] = range(state.zoom.left, state.zoom.right, traces), [sample, high] = range(state.zoom.top, state.zoom.bottom, samples);
  return { trace, wide, sample, high };
}

// A radix-2 Fourier transform, in place.
function transform(real, imaginary) {
  const size = real.length;
  for (let half = size / 2; half >= 1; half /= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos(Math.PI * k / half), sin = -Math.sin(Math.PI * k / half);
      for (let i = k, j = k + half; i < size; i += 2 * half, j += 2 * half) {
        const x = real[i] - real[j], y = imaginary[i] - imaginary[j];
        real[i] += real[j];
        imaginary[i] += imaginary[j];
        real[j] = x * cos - y * sin;
        imaginary[j] = x * sin + y * cos;
      }
    }
  }
}

// The summed power of the visible traces, in at most 256 bands. Their ends are tapered.
function powerOf(values, samples, { trace, wide, sample, high }) {
  const size = 2 ** Math.ceil(Math.log2(Math.max(high, 16))), power = new Float64Array(Math.min(256, size / 2));
  const taper = Float64Array.from({ length: high }, (_, t) => Math.sin(Math.PI / 2 * Math.min(1, 20 * Math.min(t + 0.5, high - t - 0.5) / high)) ** 2);
  const bands = Int32Array.from({ length: size }, (_, place) => {
    let frequency = 0;
    for (let bit = 1; bit < size; bit *= 2) frequency = 2 * frequency + (place & bit ? 1 : 0);
    return Math.floor(frequency * 2 * power.length / size);
  });
  for (let i = trace; i < trace + wide; i++) {
    const real = new Float64Array(size), imaginary = new Float64Array(size);
    taper.forEach((weight, t) => real[t] = weight * values[i * samples + sample + t]);
    transform(real, imaginary);
    bands.forEach((band, place) => { if (band < power.length) power[band] += real[place] ** 2 + imaginary[place] ** 2; });
  }
  return power;
}

// Drawing

const palette = Array.from({ length: 255 }, (_, level) => {
  const stops = [0x053061, 0x3783bb, 0xffffff, 0xcb4a42, 0x67001f], place = level / 254 * 4, below = Math.min(3, Math.floor(place));
  const channel = (stop, shift) => stops[stop] >> shift & 255;
  return [...[16, 8, 0].map(shift => channel(below, shift) + (channel(below + 1, shift) - channel(below, shift)) * (place - below)), 255];
});
const innerSize = canvas => [canvas.clientWidth - margin.left - margin.right, canvas.clientHeight - margin.top - margin.bottom];

function ticks({ start, end }, most) {
  const low = Math.min(start, end), span = Math.abs(end - start), power = 10 ** Math.floor(Math.log10(span / most));
  const step = power * [1, 2, 5, 10].find(factor => span / (factor * power) <= most + 1e-9), first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: most + 1 }, (_, i) => +((first + i) * step).toPrecision(9)).filter(tick => tick <= low + span);
}

// Clears a canvas, lets `fill` draw inside the frame, and adds the axes and the title.
function chart(canvas, title, across, down, fill) {
  const pen = canvas.getContext('2d'), [width, height] = innerSize(canvas);
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.translate(margin.left, margin.top);
  pen.font = '12px Report, sans-serif';
  fill(pen, width, height);
  const write = (text, x, y, align) => { pen.textAlign = align; pen.fillText(text, x, y); };
  const place = (axis, value) => (value - axis.start) / (axis.end - axis.start);
  pen.fillStyle = pen.strokeStyle = '#222';
  pen.lineWidth = 1;
  pen.strokeRect(0, 0, width, height);
  for (const tick of ticks(across, Math.max(2, width / 65 | 0))) {
    pen.fillRect(place(across, tick) * width - 0.5, height, 1, 4);
    write(tick, place(across, tick) * width, height + 16, 'center');
  }
  for (const tick of ticks(down, Math.max(2, height / 40 | 0))) {
    pen.fillRect(-4, place(down, tick) * height - 0.5, 4, 1);
    write(tick, -6, place(down, tick) * height + 4, 'right');
  }
  write(across.label, width / 2, height + 33, 'center');
  pen.save();
  pen.rotate(-Math.PI / 2);
  write(down.label, -height / 2, 11 - margin.left, 'center');
  pen.restore();
  pen.font = '14px Report, sans-serif';
  write(title, 0, -7, 'left');
}

// One column for each trace. Samples are averaged where several share a pixel, and interpolated where they are further apart.
function imageOf(gather, { trace, wide, sample, high }, rows) {
  const values = views(gather)[state.view], { gains, scale } = gainOf(gather), image = new ImageData(wide, rows), step = high / rows;
  for (let column = 0; column < wide; column++) {
    const first = (trace + column) * gather.samples + sample;
    const at = t => values[first + t] * gains[first + t];
    for (let row = 0; row < rows; row++) {
      let value = 0;
      if (step > 1.5) {
        const start = Math.round(row * step), end = Math.round((row + 1) * step);
        for (let t = start; t < end; t++) value += at(t) / (end - start);
      } else {
        const place = clamp((row + 0.5) * step - 0.5, 0, high - 1), t = Math.floor(place);
        value = at(t) + (at(Math.ceil(place)) - at(t)) * (place - t);
      }
      const colour = palette[Math.round(127 + 127 * clamp(value * scale, -1, 1))];
      for (let i = 0; i < 4; i++) image.data[4 * (row * wide + column) + i] = colour[i];
    }
  }
  const canvas = Object.assign(document.createElement('canvas'), { width: wide, height: rows });
  canvas.getContext('2d').putImageData(image, 0, 0);
  return canvas;
}

function drawPicture(gather, part) {
  const cut = (axis, first, count, all) =>
    ({ label: axis.label, start: axis.start + (axis.end - axis.start) * first / all, end: axis.start + (axis.end - axis.start) * (first + count) / all });
  const across = cut(gather.across, part.trace, part.wide, gather.traces), down = cut(gather.down, part.sample, part.high, gather.samples);
  const title = `${viewNames[state.view]}: ${gather.name}${state.view && data.variants.length > 1 ? ', ' + data.variants[state.variant].name : ''}`;
  const extent = axis => `${axis.label} ${Math.round(axis.start)} to ${Math.round(axis.end)}`;
  picture.ariaLabel = `${title}; ${extent(across)}; ${extent(down)}`;
  chart(picture, title, across, down, (pen, width, height) => {
    // Enlarged traces keep hard edges, so that a dead one shows as a gap and not as a blur.
    pen.imageSmoothingEnabled = 2 * part.wide > width * devicePixelRatio;
    pen.drawImage(imageOf(gather, part, Math.round(height * devicePixelRatio)), 0, 0, width, height);
    const { from, to } = state.drag ?? {};
    if (to) pen.strokeRect(from.x * width, from.y * height, (to.x - from.x) * width, (to.y - from.y) * height);
  });
}

function drawSpectra(gather, part) {
  const powers = cached.spectra([gather.before, gather.after, Object.values(part)], () => views(gather).map(values => powerOf(values, gather.samples, part)));
  const top = Math.max(...powers[0]) || Math.max(...powers[1]) || 1, headroom = 10, range = 70;
  const frequency = { label: gather.interval ? 'Frequency (Hz)' : 'Frequency (cycles a sample)', start: 0, end: 0.5 / (gather.interval ?? 1) };
  chart(byId('spectra'), 'Spectra', frequency, { label: 'Amplitude (dB)', start: headroom, end: headroom - range }, (pen, width, height) =>
    powers.forEach((power, view) => {
      pen.strokeStyle = pen.fillStyle = curveColours[view];
      pen.lineWidth = view === state.view ? 2.5 : 1;
      pen.beginPath();
      power.forEach((value, k) => pen.lineTo((k + 0.5) / power.length * width, clamp((headroom - 10 * Math.log10(value / top)) / range, 0, 1) * height));
      pen.stroke();
      pen.fillText(viewNames[view], width - 165 + 52 * view, -7);
    }));
}

// Controls. Users' text is only ever set as text.

const element = (tag, textContent, more) => Object.assign(document.createElement(tag), { textContent }, more);

function show(change = {}) {
  if (change.view !== undefined && change.view !== state.view) state.flipsTo = state.view;
  Object.assign(state, change);
  state.variant = clamp(state.variant, 0, data.variants.length - 1);
  const variant = data.variants[state.variant];
  state.gather = clamp(state.gather, 0, variant.gathers.length - 1);
  if (change.variant !== undefined) byId('gather').replaceChildren(...variant.gathers.map(gather => new Option(gather.name)));
  byId('gather').selectedIndex = state.gather;
  byId('variant').selectedIndex = state.variant;
  [...byId('views').children].forEach((button, view) => button.ariaPressed = view === state.view);
  [...byId('variants').rows].forEach((row, i) => row.ariaCurrent = i - 1 === state.variant);
  byId('warnings').replaceChildren(...variant.warnings.map(warning => element('p', warning, { className: 'warning' })));
  byId('command').textContent = variant.command;
  byId('whole-file').hidden = !variant.command;
  byId('decibels').value = `${byId('gain').value} dB`;
  byId('power').disabled = byId('agc').selectedIndex > 0;
  drawPicture(current(), visible(current()));
  drawSpectra(current(), visible(current()));
}

// Shows a box, given in shares of what is shown.
function zoomTo(left, right, top, bottom) {
  const within = (low, high, from, to) => {
    const size = clamp((to - from) * (high - low), 0.005, 1), start = clamp(low + (from + to) / 2 * (high - low) - size / 2, 0, 1 - size);
    return [start, start + size];
  };
  [left, right] = within(state.zoom.left, state.zoom.right, left, right);
  [top, bottom] = within(state.zoom.top, state.zoom.bottom, top, bottom);
  picture.style.touchAction = right - left < 1 || bottom - top < 1 ? 'none' : '';
  show({ zoom: { left, right, top, bottom }, drag: null });
}
const move = (x, y) => zoomTo(x, 1 + x, y, 1 + y);
const zoomBy = factor => zoomTo(0.5 - 0.5 / factor, 0.5 + 0.5 / factor, 0.5 - 0.5 / factor, 0.5 + 0.5 / factor);
const flip = () => show({ view: state.flipsTo });
const changeGain = steps => { byId('gain').stepUp(steps); show(); };

function pointOf(event) {
  const box = picture.getBoundingClientRect(), [width, height] = innerSize(picture);
  return { x: clamp((event.clientX - box.left - margin.left) / width, 0, 1), y: clamp((event.clientY - box.top - margin.top) / height, 0, 1) };
}

// A click or a tap flips, a mouse drags a box to zoom to, and a finger moves the picture.
picture.onpointerdown = event => state.drag = event.button ? null : { from: pointOf(event) };
onpointercancel = () => show({ drag: null });
onpointermove = event => {
  const from = state.drag?.from, to = pointOf(event);
  if (from && event.pointerType !== 'touch' && Math.hypot(to.x - from.x, to.y - from.y) > 0.02) show({ drag: { from, to } });
};
onpointerup = event => {
  const from = state.drag?.from, to = pointOf(event);
  state.drag = null;
  if (!from) return;
  if (Math.hypot(to.x - from.x, to.y - from.y) <= 0.02) flip();
  else if (event.pointerType === 'touch') move(from.x - to.x, from.y - to.y);
  else zoomTo(Math.min(from.x, to.x), Math.max(from.x, to.x), Math.min(from.y, to.y), Math.max(from.y, to.y));
};

const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const usualAgc = 3;
const keys = {
  1: () => show({ view: 0 }), 2: () => show({ view: 1 }), 3: () => show({ view: 2 }), ' ': flip,
  '+': () => zoomBy(2), '=': () => zoomBy(2), '-': () => zoomBy(0.5), 0: () => zoomBy(1e-3),
  '[': () => changeGain(-1), ']': () => changeGain(1),
  a: () => { byId('agc').selectedIndex = byId('agc').selectedIndex ? 0 : usualAgc; show(); },
};
onkeydown = event => {
  const arrow = arrows[event.key], action = keys[event.key.toLowerCase()];
  const isControls = arrow && event.target.matches?.('select, input');
  if ((event.ctrlKey !== event.altKey) || event.metaKey || isControls || !(arrow || action)) return;
  event.preventDefault();
  if (action) action();
  else if (event.shiftKey) move(arrow[0] / 4, arrow[1] / 4);
  else show({ gather: state.gather + arrow[0], variant: state.variant + arrow[1] });
};

[...byId('views').children].forEach((button, view) => Object.assign(button, { textContent: viewNames[view], onclick: () => show({ view }) }));
byId('in').onclick = keys['+'];
byId('out').onclick = keys['-'];
byId('whole').onclick = keys[0];
byId('gather').onchange = event => show({ gather: event.target.selectedIndex });
byId('variant').onchange = event => show({ variant: event.target.selectedIndex });
for (const id of ['agc', 'power', 'clip', 'gain']) byId(id).oninput = () => show();
onresize = () => show();

byId('variants').insertRow().append(...['Variant', ...data.headings].map(heading => element('th', heading)));
data.variants.forEach((variant, i) => {
  const row = byId('variants').insertRow();
  row.append(...[variant.name, ...variant.scores].map(text => element('td', text)));
  row.onclick = () => show({ variant: i });
  byId('variant').add(new Option(variant.name));
});

// The usual AGC window is a round number near a sixth of the record.
const { down, interval } = current(), sixth = (down.end - down.start) / 6, decade = 10 ** Math.floor(Math.log10(sixth));
const usualSpan = decade * [5, 2, 1].find(factor => factor * decade <= sixth * 1.3);
const spans = [0.25, 0.5, 1, 2, 4].map(factor => +(factor * usualSpan).toPrecision(3));
byId('agc').append(new Option('off', 0), ...spans.map(span => new Option(`${span} ${interval ? 'ms' : 'samples'}`, span)));
byId('agc').selectedIndex = usualAgc;
show({ variant: 0 });
document.fonts.ready.then(() => show());
