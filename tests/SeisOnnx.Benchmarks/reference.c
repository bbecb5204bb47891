/* The stencil of Wavefield.cs in plain C. Arguments: the padded grid's ny (1 in 2D), nx and nz, and the steps. Prints cell updates a second. */
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

#define SLOPE(a, i, n) (1225.f / 1024 * (a[(i) + (n)] - a[i]) - 245.f / 3072 * (a[(i) + 2 * (n)] - a[(i) - (n)]) \
    + 49.f / 5120 * (a[(i) + 3 * (n)] - a[(i) - 2 * (n)]) - 5.f / 7168 * (a[(i) + 4 * (n)] - a[(i) - 3 * (n)]))

static float *field(long cells, float value)
{
    float *values = aligned_alloc(64, sizeof(float) * (cells / 16 * 16 + 80));
    for (long i = 0; i < cells + 64; i++) values[i] = value;
    return values + 32;
}

int main(int count, char **arguments)
{
    if (count != 5) return 2;
    const long ny = atol(arguments[1]), nx = atol(arguments[2]), nz = atol(arguments[3]), steps = atol(arguments[4]);
    const long cells = ny * nx * nz, plane = nx * nz, edge = ny > 1 ? 4 : 0;
    float *p = field(cells, 0), *px = field(cells, 0), *py = field(cells, 0), *vx = field(cells, 0), *vy = field(cells, 0), *vz = field(cells, 0);
    const float *modulus = field(cells, 0.1f), *bx = field(cells, 1), *by = field(cells, 1), *bz = field(cells, 1);
    const float *keep = field(nx + ny + nz, 0.9999f), *take = field(nx + ny + nz, 0.9999f);
    p[cells / 2 + nz / 2] = 1;

    const double start = omp_get_wtime();
    for (long step = 0; step < steps; step++) {
#pragma omp parallel for collapse(2)
        for (long y = edge; y < ny - edge; y++)
            for (long x = 4; x < nx - 4; x++) {
                const long top = y * plane + x * nz;
#pragma omp simd
                for (long z = 0; z < nz; z++) {
                    const long i = top + z;
                    vx[i] = keep[x] * vx[i] - take[x] * bx[i] * SLOPE(p, i, nz);
                    vz[i] = keep[z] * vz[i] - take[z] * bz[i] * SLOPE(p, i, 1);
                }
                if (ny > 1)
#pragma omp simd
                    for (long i = top; i < top + nz; i++) vy[i] = keep[y] * vy[i] - take[y] * by[i] * SLOPE(p, i, plane);
            }
#pragma omp parallel for collapse(2)
        for (long y = edge; y < ny - edge; y++)
            for (long x = 4; x < nx - 4; x++) {
                const long top = y * plane + x * nz;
                if (ny > 1)
#pragma omp simd
                    for (long z = 0; z < nz; z++) {
                        const long i = top + z;
                        const float down = keep[z] * (p[i] - px[i] - py[i]) - take[z] * modulus[i] * SLOPE(vz, i - 1, 1);
                        px[i] = keep[x] * px[i] - take[x] * modulus[i] * SLOPE(vx, i - nz, nz);
                        py[i] = keep[y] * py[i] - take[y] * modulus[i] * SLOPE(vy, i - plane, plane);
                        p[i] = px[i] + py[i] + down + 1e-18f - 1e-18f;
                    }
                else
#pragma omp simd
                    for (long z = 0; z < nz; z++) {
                        const long i = top + z;
                        const float down = keep[z] * (p[i] - px[i]) - take[z] * modulus[i] * SLOPE(vz, i - 1, 1);
                        px[i] = keep[x] * px[i] - take[x] * modulus[i] * SLOPE(vx, i - nz, nz);
                        p[i] = px[i] + down + 1e-18f - 1e-18f;
                    }
            }
    }
    printf("%f\n", cells * (double)steps / (omp_get_wtime() - start));
    return p[cells / 2] != p[cells / 2];
}
