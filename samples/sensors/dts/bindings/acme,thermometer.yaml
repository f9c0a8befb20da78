# SPDX-License-Identifier: Apache-2.0

description: A simulated thermometer that always reads the same

compatible: "acme,thermometer"

include: base.yaml

properties:
  celsius:
    type: int
    required: true
    description: The reading

  vin-supply:
    type: phandle
    description: The regulator that powers it
