west-commands:
  - file: zephyr/west/zpost_command.py
    commands:
      - name: zpost
        class: Zpost
        help: inspect and check a build with zpost
