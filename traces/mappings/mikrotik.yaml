format: 1
name: mikrotik
description: The poe-out topic of the MikroTik RouterOS log
recognise: '\bpoe-out,(info|warning|error|debug)|detected poe-out status'

time: { boot_within: 10min }
uncertainty: 1s
lossy: true
# RouterOS logs a port's new status, not the steps that led to it, and leaves some changes out.
records: []
host: [':[0-9]{2}\S*\s+(?<host>[a-z0-9_.-]+|[0-9a-f:]*::[0-9a-f:]*[0-9a-f])\s+poe-out,', syslog]
reboot: ["router rebooted", "router was rebooted"]

tables:
  states:
    "on": delivering
    powered-on: delivering
    wait-for-load: searching
    waiting-for-load: searching
    current-too-low: searching
    disabled: disabled
    "off": disabled
    overload: fault
    short-circuit: fault

rules:
  - { match: "{port} detected poe-out status: overload", when: powered, event: fault, fields: { kind: overload }, set: "off" }
  - { regex: '(?<port>\S+) detected poe-out status: short.circuit', when: powered, event: fault, fields: { kind: short }, set: "off" }
  - { regex: '(?<port>\S+) detected poe-out status: (powered.)?on\b', event: status, fields: { state: delivering }, set: powered }
  - regex: '(?<port>\S+) detected poe-out status: (?<state>wait(ing)?.for.load|current.too.low|disabled|off|overload|short.circuit)\b'
    event: status
    fields: { state: "{state|states}" }
    set: "off"
  - { regex: '(?<port>\S+) detected poe-out status: (voltage|no.valid|low.voltage|controller.error)', finding: true, set: "off" }
  # A refused LLDP request leaves the port powered as it was, so it is no event.
  - { match: "{port} LLDP TLV {watts}W request denied", finding: true }
