sample:
  name: Sensors through the zpost enumeration header
tests:
  sample.zpost.sensors:
    platform_allow:
      - native_sim
      - qemu_cortex_m3
      - qemu_riscv32
    harness: console
    harness_config:
      type: multi_line
      ordered: false
      regex:
        - "4 sensors:"
        - "attic: 28 C"
        - "cellar: 11 C"
        - "garden: 17 C"
        - "sensor-supply supports:"
        - "attic$"
        - "cellar$"
