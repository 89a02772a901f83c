format: 1
name: procurve
description: The PoE events of the HP ProCurve and ArubaOS-Switch event log
recognise: '\bport \S+ (PD (Detected|Removed|Denied|MPS|Over|Short|Invalid|Other)|Applying Power to PD)|ports:\s.*\bport \S+ PD |FET bad on port|50v Power Supply is faulted'

time: { date_order: mdy }
lossy: true
uncertainty: 1s
records: []
unknown: cause=unknown
host: ':[0-9]{2}\S*\s+(?<host>[a-z0-9_.-]*[a-z.][a-z0-9_.-]*)\s+([0-9]{5} )?ports:'
reboot: ["System went down", "System Booted", "System coldstart"]

tables:
  indications:
    Over Current: state=fault cause=overload
    Short: state=fault cause=short
    Short Circuit: state=fault cause=short
    Other Fault: state=fault
    Invalid Signature: state=searching cause=signature

# Messages are told by their words, since their numbers differ between models.
rules:
  - { match: "port {port} PD Detected", event: detect_done, fields: { result: valid }, set: detected }
  - { match: &applying "port {port} Applying Power", when: powered, event: status, fields: { state: delivering } }
  - { match: *applying, event: power_on, set: powered }
  - { match: "port {port} PD MPS Absent", when: [powered, unknown], event: power_off, fields: { reason: mps }, set: "off" }
  - { match: "port {port} PD MPS Absent", when: detected, event: status, fields: { state: searching, cause: underload, anew: "yes" }, set: "off" }
  - { match: "port {port} PD Removed", when: [powered, unknown], event: power_off, set: "off" }
  - { regex: '\bport (?<port>\S+) PD (MPS Absent|Removed)', set: "off" }
  - { match: "port {port} PD Denied", event: status, fields: { state: denied, cause: budget, anew: "yes" }, set: "off" }
  - { regex: 'FET bad on port (?<port>[a-z0-9/]+)', event: status, fields: { state: fault, cause: hardware, anew: "yes" }, set: "off" }
  - { match: 50v Power Supply is faulted, port: supply, event: status, fields: { cause: voltage } }
  - regex: '\bport (?<port>\S+) PD (?<what>.*?)( indication)?\.?\s*$'
    event: status
    with: "{what|indications}"
    fields: { anew: "yes" }
    set: "off"
