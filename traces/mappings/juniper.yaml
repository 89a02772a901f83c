format: 1
name: juniper
description: Junos alarms and chassisd messages on PoE
recognise: 'CHASSISD_UI_POE_ERR|PoE [a-z ]+ in Interface [a-z]+-[0-9]'

lossy: true
uncertainty: 1s
records: []
unknown: cause=unknown
host: ':[0-9]{2}\S*\s+(?<host>[a-z0-9_.-]+)\s+(chassisd|alarmd|craftd)\b'

tables:
  alarms:
    Short Circuit: state=fault cause=short
    Overload: state=fault cause=overload
    Over Load: state=fault cause=overload
  # That a port is empty is no new occurrence, however often it is said.
  empty: { 0x1B: anew=, 0x22: anew=, 0xA8: anew=, "*": null }

rules:
  # The status is the PoE controller's own, in decimal.
  - { regex: 'PoE port name (?<port>\S+) status (?<code>\w+)', event: status, with: ["{code|pd692x0}", "{code|empty}"], fields: { anew: "yes" } }
  - { regex: 'alarm clear.*PoE [a-z ]+ in Interface (?<port>[a-z]+-[0-9/:]+)', set: cleared }
  # Other daemons repeat what alarmd says.
  - { regex: '(craftd|send: ).*PoE [a-z ]+ in Interface (?<port>[a-z]+-[0-9/:]+)', when: raised }
  - regex: 'PoE (?<alarm>[a-z ]+) in Interface (?<port>[a-z]+-[0-9/:]+)'
    event: status
    with: "{alarm|alarms}"
    fields: { anew: "yes" }
    set: raised
