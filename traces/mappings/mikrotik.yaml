format: 1
name: mikrotik
description: The poe-out topic of the MikroTik RouterOS log
recognise: '\bpoe-out,(info|warning|error|debug)|detected poe-out status'

time: { boot_within: 10min }
uncertainty: 1s
lossy: true
# RouterOS logs a port's new status, not the steps that led to it, and leaves some changes out.
records: []
unknown: cause=unknown
host: [':[0-9]{2}\S*\s+(?<host>[a-z0-9_.-]+|[0-9a-f:]*::[0-9a-f:]*[0-9a-f])\s+poe-out,', syslog]
reboot: ["router rebooted", "router was rebooted"]

tables:
  states:
    "on": state=delivering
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
  faults: { overload: overload, short-circuit: short }

rules:
  - { regex: '(?<port>\S+) detected poe-out status: (powered.)?on\b', event: status, fields: { state: delivering }, set: powered }
  - regex: '(?<port>\S+) detected poe-out status: (?<state>overload|short.circuit)\b'
    when: powered
    event: fault
    fields: { kind: "{state|faults}" }
    set: told
    continue: true
  - { regex: &status '(?<port>\S+) detected poe-out status: (?<state>[\w -]*\w)', when: told, event: status, with: "{state|states}", set: "off" }
  - { regex: '(?<port>\S+) detected poe-out status: (?<state>wait\S*.for.load|disabled|off)\b', event: status, with: "{state|states}", set: "off" }
  - { regex: *status, event: status, with: "{state|states}", fields: { anew: "yes" }, set: "off" }
  # A refused LLDP request leaves the port powered as it was, so it has no state.
  - { match: "{port} LLDP TLV {watts}W request denied", event: status, fields: { cause: budget } }
