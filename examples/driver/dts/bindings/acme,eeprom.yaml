description: An EEPROM that keeps its content in RAM

compatible: "acme,eeprom"

include: base.yaml

properties:
  reg:
    required: true
  size:
    type: int
    required: true
    description: The capacity in bytes.
  read-only:
    type: boolean
  initial-data:
    type: uint8-array
    description: The first bytes at boot. The rest are zero.
