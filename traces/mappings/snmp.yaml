format: 1
name: snmp
description: snmpwalk of POWER-ETHERNET-MIB (RFC 3621), with names or numeric OIDs
recognise: '\bpeth(PsePort|MainPse)[a-z]+(\.[0-9]+(\.[0-9]+)?\s|\[[0-9]+\])|(3\.6\.1\.2\.1|mib-2)\.105\.1\.[13]\.1\.[0-9.]+[\s|]'

polled: true
uncertainty: 1s
records: []
unknown: cause=unknown
# A walk gives one column for all ports, and then the next.
interleaved: true
# What is left is the object, a space and the value. The bars are those of an snmprec file.
erase: '=\s*([a-z0-9]+:)?|\|[0-9]+\|'
# snmpwalk -OX writes an index as [1][9].
ports: [{ regex: '(?<group>[0-9]+)\]\[(?<port>[0-9]+)', name: "{group}.{port}" }]

tables:
  states:
    { 1: state=disabled, 2: state=searching, 3: state=delivering, 4: state=fault, 5: cause=test, 6: state=fault,
    disabled: state=disabled, searching: state=searching, deliveringPower: state=delivering, fault: state=fault, test: cause=test,
    otherFault: state=fault }
  # The codes count from 1. Those above class4 are not in the RFC, but continue its pattern. Some agents give 0 for no PD.
  classes:
    { 0: null, 1: 0, 2: 1, 3: 2, 4: 3, 5: 4, 6: 5, 7: 6, 8: 7, 9: 8,
    class0: 0, class1: 1, class2: 2, class3: 3, class4: 4, class5: 5, class6: 6, class7: 7, class8: 8 }
  supplies: { 1: null, 2: null, 3: cause=hardware, "on": null, "off": null, faulty: cause=hardware }

rules:
  - regex: 'No Such (Instance|Object)|No more variables'
  - regex: '(pethPsePortDetectionStatus|(2\.1|mib-2)\.105\.1\.1\.1\.6)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<value>\w+)'
    part_of: status
    with: "{value|states}"
  - regex: '(pethPsePortPowerClassifications|(2\.1|mib-2)\.105\.1\.1\.1\.10)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<value>\w+)'
    part_of: status
    fields: { class: "{value|classes}" }
  - regex: '(pethPsePortMPSAbsentCounter|(2\.1|mib-2)\.105\.1\.1\.1\.8)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<n>[0-9]+)'
    part_of: status
    fields: { dropouts: "{n}" }
  - regex: '(pethPsePortInvalidSignatureCounter|(2\.1|mib-2)\.105\.1\.1\.1\.11)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<n>[0-9]+)'
    part_of: status
    fields: { rejections: "{n}" }
  - regex: '(pethPsePortPowerDeniedCounter|(2\.1|mib-2)\.105\.1\.1\.1\.12)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<n>[0-9]+)'
    part_of: status
    fields: { denials: "{n}" }
  - regex: '(pethPsePortOverLoadCounter|(2\.1|mib-2)\.105\.1\.1\.1\.13)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<n>[0-9]+)'
    part_of: status
    fields: { overloads: "{n}" }
  - regex: '(pethPsePortShortCounter|(2\.1|mib-2)\.105\.1\.1\.1\.14)[.\[](?<port>[0-9]+(\.|\]\[)[0-9]+)\]?\s+(?<n>[0-9]+)'
    part_of: status
    fields: { shorts: "{n}" }

  - regex: '(pethMainPsePower|(2\.1|mib-2)\.105\.1\.3\.1\.1\.2)[.\[](?<group>[0-9]+)\]?\s+(?<w>[0-9]+)'
    port: "supply-{group}"
    part_of: status
    fields: { budget: "{w}W", power_step: 1W }
  - regex: '(pethMainPseOperStatus|(2\.1|mib-2)\.105\.1\.3\.1\.1\.3)[.\[](?<group>[0-9]+)\]?\s+(?<value>\w+)'
    port: "supply-{group}"
    part_of: status
    with: "{value|supplies}"
  - regex: '(pethMainPseConsumptionPower|(2\.1|mib-2)\.105\.1\.3\.1\.1\.4)[.\[](?<group>[0-9]+)\]?\s+(?<w>[0-9]+)'
    port: "supply-{group}"
    part_of: status
    fields: { power: "{w}W" }
  # Settings.
  - regex: 'peth[a-z]+[.\[][0-9]|(2\.1|mib-2)\.105\.1\.(1\.1\.[3-579]|3\.1\.1\.5|4)\.'
