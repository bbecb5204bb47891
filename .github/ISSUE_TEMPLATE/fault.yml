name: A fault or a poor result
description: A command fails, misreads a file, or harms the data.
body:
  - type: textarea
    id: command
    attributes:
      label: The command, and all that it printed
      description: Add --verbose if it fails. For the library, give the C# that calls it.
      render: text
    validations:
      required: true
  - type: textarea
    id: expected
    attributes:
      label: What you expected, and what you got
      description: For a poor result, a picture from --report FILE.html helps most. It shows your data, so attach it only if you may publish that.
    validations:
      required: true
  - type: textarea
    id: info
    attributes:
      label: The output of seisonnx info FILE --json
      description: It describes the input's format, geometry and headers, and holds no traces. Remove anything that is confidential.
      render: json
    validations:
      required: true
  - type: input
    id: version
    attributes:
      label: The output of seisonnx --version, and your system
      description: If a network ran on a GPU, add the output of seisonnx devices --prove --json.
    validations:
      required: true
