format: 1
name: tcpdump
description: LLDP frames as tcpdump -vv prints them
recognise: '\bLLDP, length [0-9]|Power via MDI Subtype'

uncertainty: 10ms

# tcpdump does not decode the request or the allocation, so they come from the hex dump that -vv adds.
rules:
  # With -i any, the interface stands before the direction.
  - { regex: '\s(?<port>[a-z][\w.@-]*)\s+(In|Out|M|B|P)\s.*\bLLDP, length', set: frame }
  - { regex: '\bLLDP, length', port: "1", set: frame }
  # A sender is its Chassis ID and its Port ID.
  - { regex: &id '^\s*Subtype .*\([0-9]\): (?<id>\S+)', same_port: true, when: frame, sender: "{id}", set: chassis }
  - { regex: *id, same_port: true, when: chassis, sender: "{id}", set: named }
  - regex: '^\s*MDI power support \[(?<pse>PSE)?.*power class (class(?<class>[0-4]))?'
    same_time: true
    part_of: lldp
    with: ["from=pd", "from={pse}"]
    fields: { class: "{class}" }
    set: power
  - regex: '^\s*0x0000:\s+0012 0f02 [0-9a-f]{4} [0-9a-f]{4} (?<requested>[0-9a-f]{4}) (?<allocated>[0-9a-f]{4})'
    same_time: true
    part_of: lldp
    fields: { requested: "0x{requested} * 100mW", allocated: "0x{allocated} * 100mW" }
    set: dumped
  - { regex: '^\s*0x0000:\s+0012 0f02', same_port: true, when: power, set: dumped }
  - regex: '\bTLV \([0-9]+\), length'
    same_port: true
    when: power
    set: named
    warning: this text does not show what power is requested or allocated; run tcpdump with -vv, or save a capture with -w
  - { regex: '^\s*Time to Live TLV .* TTL 0s', same_port: true, same_time: true, event: lldp_shutdown }
