format: 1
name: mikrotik-monitor
description: MikroTik RouterOS /interface ethernet poe monitor
recognise: '^[^"]*poe-out-status: |\bNAME[ ,].*\bPOE-OUT-STATUS\b'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown
interleaved: true

tables:
  states:
    powered-on: state=delivering
    waiting-for-load: state=searching
    wait-for-load: state=searching
    disabled: state=disabled
    "off": state=disabled
    power-reset: state=disabled
    controller-init: state=disabled
    controller-upgrade: state=disabled
    current-too-low: state=searching cause=underload
    overload: state=fault cause=overload
    short-circuit: state=fault cause=short
    voltage-too-low: state=fault cause=voltage
    voltage-too-high: state=fault cause=voltage
    low-voltage-too-low: state=fault cause=voltage
    low-voltage-pd-detected: state=fault cause=voltage
    no-valid-PSU: state=fault cause=voltage
    voltage-on-poe-in: state=fault cause=backfeed
    lldp-power-off: state=denied cause=budget
    controller-error: state=fault cause=hardware

# The same ports give passive PoE, at whatever voltage the supply has, and nothing here says which they are giving.
rules:
  - { key: name, side_by_side: true, port: "{value}" }
  - { key: poe-out-status, side_by_side: true, part_of: status, with: "{value|states}", fields: { passive: "yes" } }
  - { key: poe-out-voltage, side_by_side: true, part_of: status, fields: { voltage: "{value}" } }
  - { key: poe-out-current, side_by_side: true, part_of: status, fields: { current: "{value}" } }
  - { key: poe-out-power, side_by_side: true, part_of: status, fields: { power: "{value}" } }

  # The same as a table, with a row for each port.
  - regex: '\bNAME[ ,].*\bPOE-OUT-STATUS\b|\s(auto|forced)-on\s*$'
  - regex: '^\s*([0-9]+\s+)?(?<port>[^\s:]+)\s+((auto-on|forced-on|off)\s+)?(?<status>[a-z]+[_-][a-z_-]+|overload|disabled|off)(\s+(?<v>[0-9.]+V))?(\s+(?<i>[0-9]+mA))?(\s+(?<w>[0-9.]+W))?\s*$'
    event: status
    with: "{status|states}"
    fields: { passive: "yes", voltage: "{v}", current: "{i}", power: "{w}" }
