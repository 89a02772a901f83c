format: 1
time: zephyr
uncertainty: 1ms
reboot: ["PSE-FW v"]
tables:
  detection: { 0x04: valid, 0x06: open }
  cause: { DISF: mps, ICUT: fault, POFF: admin }
rules:
  - { match: "port {port}: DET={code}", event: detect_done, fields: { result: "{code|detection}" } }
  - { match: "port {port}: CLS={class}", event: class_result, fields: { class: "{class}" } }
  - { match: "port {port}: PE=1", event: power_up }
  - { match: "port {port}: PG=1 ACLS={class}", event: power_on, fields: { class: "{class}" } }
  - { match: "port {port}: V={v}mV I={i}mA", event: draw, fields: { power: "{v}mV * {i}mA" } }
  - { match: "port {port}: undercurrent", event: mps_absent }
  - { match: "port {port}: overcurrent", event: fault, fields: { kind: overload } }
  - { match: "port {port}: PG=0 cause={why}", event: power_off, fields: { reason: "{why|cause}" } }
  - { match: "port {port}: class finger sig={n}", event: class_event, fields: { signature: "{n}" } }
  - { match: "port {port}: mark", event: mark_event }
  - { match: "messages dropped", gap: true }
