format: 1
time: { hertz: 32768, bits: 16, boot_within: 10ms }
tables: { k: { 1: short, "*": null } }
rules:
  - { match: "p{port} i={raw}", event: class_event, fields: { current: "{raw} * 30.5uA" }, set: on }
  - { json: f, event: fault, fields: { kind: "{f|k}" }, time: "{t}", when: [on], same_port: true }
