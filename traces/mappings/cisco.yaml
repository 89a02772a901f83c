format: 1
name: cisco
description: Cisco IOS and IOS XE %ILPOWER syslog, and the output of debug ilpower
recognise: '%ILPOWER-|\bILP (uses|Power|State_Machine|Start)\b|\bilpower(_powerman_| new power| interface| PD device)'

time: { boot_within: 10min }
# Messages are written by a process that polls the power controller, up to about a second late.
uncertainty: 1s
lossy: true
# DETECT is a debugging message on many models, and so never reaches some syslog servers.
records_once_seen: [detect_done]
unknown: cause=unknown

host:
  - syslog
  # A relay's host, with no tag after it.
  - '[0-9]:[0-9]{2}:[0-9]{2}\S*\s+(?<host>[a-z0-9][a-z0-9_.-]*|[0-9a-f:]*::[0-9a-f:]*[0-9a-f])\s+([0-9]*:\s|[*.]?[a-z]{3}\s+[0-9]|%)'
  # The name that "logging origin-id" puts after the sequence number.
  - '^(<[0-9]+>)?[0-9]+: (?<host>[a-z][a-z0-9_.-]*): ([0-9]+: )?[*.]?[a-z]{3}\s+[0-9]'
reboot: ["%SYS-{level}-RESTART", "%SYS-{level}-RELOAD", "%SYS-{level}-CLOCKUPDATE", "System Bootstrap, Version"]

ports:
  - { regex: 'Fa[a-z]*(?<n>[0-9/]+)', name: "Fa{n}" }
  - { regex: 'Gi[a-z]*(?<n>[0-9/]+)', name: "Gi{n}" }
  - { regex: 'Tw(o[a-z]*)?(?<n>[0-9/]+)', name: "Tw{n}" }
  - { regex: 'Fi[a-z]*(?<n>[0-9/]+)', name: "Fi{n}" }
  - { regex: 'Te[a-z]*(?<n>[0-9/]+)', name: "Te{n}" }

tables:
  faults: { imax: overload, icut: overload, ilim: short, short: short }
  # The key words of a controller's errors. A port that never reports "Power Good" has failed to start.
  errors:
    imax: state=fault cause=overload
    icut: state=fault cause=overload
    ilim: state=fault cause=short
    short: state=fault cause=short
    tstart: state=fault cause=inrush
    power good: state=fault cause=inrush
    heat: state=fault cause=thermal
    thermal: state=fault cause=thermal
    temperature: state=fault cause=thermal
    voltage: state=fault cause=voltage
    still on: state=fault cause=hardware
  messages:
    LOG_OVERDRAWN: cause=limit
    SHUT_OVERDRAWN: state=fault cause=overload anew=yes
    INVALID_IEEE_CLASS: state=denied cause=class anew=yes
    ILPOWER_POWER_CDP_SHUT: state=denied cause=budget anew=yes

rules:
  - match: "%ILPOWER-{level}-DETECT: Interface {port}:"
    event: detect_done
    fields: { result: valid }
    set: detected

  - { match: &granted "%ILPOWER-{level}-POWER_GRANTED: Interface {port}:", when: detected, event: power_on, set: powered }
  - { match: *granted, when: powered, event: status, fields: { state: delivering } }
  - { match: *granted, gap: true, event: power_on, set: powered }

  # A denial or an error is a step of the port where the phase shows which. Its cause goes into a status.
  - { match: &denied "%ILPOWER-{level}-ILPOWER_POWER_DENY: Interface {port}:", when: detected, event: denied, set: told, continue: true }
  - { match: *denied, when: powered, event: power_off, fields: { reason: budget }, set: told, continue: true }
  - { match: *denied, when: [unknown, "off", removed], gap: true, event: denied, set: told, continue: true }
  - { match: *denied, event: status, fields: { state: denied, cause: budget }, set: "off" }

  # "PD removed" also follows a shutdown, a fault or a denial, so it gives no reason and need not end any power.
  - { match: &removed "%ILPOWER-{level}-IEEE_DISCONNECT: Interface {port}:", when: [powered, unknown], event: power_off, set: removed }
  # With no grant between, it is all that shows a PD which comes and goes.
  - { match: *removed, when: [detected, removed], event: status, fields: { state: searching, anew: "yes" }, set: removed }
  - { match: *removed, set: removed }

  - regex: '%ILPOWER-[0-9]-CONTROLLER_PORT_ERR:.*Interface (?<port>\S+):.*\b(?<what>Imax|Icut|Ilim|Short)\b'
    when: [powered, unknown]
    event: fault
    fields: { kind: "{what|faults}" }
    set: told
    continue: true
  - match: "%ILPOWER-{level}-CONTROLLER_PORT_ERR:{*}Interface {port}:{*}Tstart"
    when: detected
    event: fault
    fields: { kind: inrush }
    set: told
    continue: true
  - regex: &error '%ILPOWER-[0-9]-CONTROLLER_PORT_ERR:.*Interface (?<port>\S+):(.*?(?<what>Imax|Icut|Ilim|Short|Tstart|Power Good|heat|thermal|temperature|voltage|still on))?'
    when: told
    event: status
    with: &cause ["state=fault", "{what|errors}"]
    set: "off"
  - { regex: *error, event: status, with: *cause, fields: { anew: "yes" }, set: "off" }
  - regex: '%ILPOWER-[0-9]-(CLR_OVERDRAWN|PD_ENTRY_REMOVAL|PWRGOOD_SPARE_PAIR|ILPOWER_POWERNEG_\w+):.*?Interface (?<port>[a-z]+[0-9/]+)'
  - { regex: '%ILPOWER-[0-9]-(LINKDOWN_|IEEE-)DISCONNECT: Interface (?<port>\S+):', when: [powered, unknown], event: power_off, set: "off" }
  - { regex: '%ILPOWER-[0-9]-(LINKDOWN_|IEEE-)DISCONNECT: Interface (?<port>\S+):', set: "off" }
  - { regex: '%ILPOWER-[0-9]-(?<what>SHUT_OVERDRAWN|INVALID_IEEE_CLASS|\w+_CDP_SHUT):.*?Interface (?<port>[a-z]+[0-9/]+)[: ]', event: status, with: "{what|messages}", set: "off" }
  - { regex: '%ILPOWER-[0-9]-(?<what>\w+):.*?Interface (?<port>[a-z]+[0-9/]+)[: ]', event: status, with: "{what|messages}" }
  - { regex: '%ILPOWER-[0-3]-\w*CONTROLLER\w*:', port: supply, event: status, fields: { cause: hardware } }
  - { regex: '%ILPOWER-[0-4]-(?<what>\w+):', port: supply, event: status, with: "{what|messages}" }

  # debug ilpower. Its "class" is left out: that of a pre-standard "Cisco PD" is not an IEEE Class.
  - regex: &budget 'Ilpower interface \(\s*(?<port>[^\s)]+)\s*\) power status change, allocated power (?<mw>[1-9][0-9]*)'
    when: detected
    event: allocate
    fields: { power: "{mw}mW" }
  - { regex: *budget, when: powered, event: status, fields: { state: delivering, allocated: "{mw}mW" } }
  - regex: 'Interface\s*\(\s*(?<port>[^\s)]+)\s*\) - processing old tlv from cdp, request (?<mw>[0-9]+),'
    event: cdp
    fields: { requested: "{mw}mW" }
  - match: "ilpower_powerman_power_available_tlv: about sending patlv on {port}"
  - match: "req id {request}, man id {manager}, pwr avail {mw},"
    same_port: true
    event: cdp
    fields: { available: "{mw}mW" }
