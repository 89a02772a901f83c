# The tables that every mapping can name. A mapping's own table of the same name comes first.
format: 1
tables:
  # The port status of Microchip's PD692x0 controllers, and of the PD69000 and PD69100 before them. For `with`, on a `status`.
  # Sources: the Linux driver, DENT's poed, and a published copy of the PD69000 table. The meanings of 0x03, 0x04, 0x44 to 0x4C
  # and 0x80 to 0xA0 rest on poed's short labels and are unconfirmed.
  pd692x0:
    # On. The Class is no guide for a PD that is not standard, or of which one pairset is given.
    0x00: state=delivering class=
    0x01: state=delivering
    0x02: state=delivering
    0x03: state=delivering class=
    0x04: state=delivering class=
    0x40: state=delivering class=
    0x80: state=delivering class=
    0x81: state=delivering
    0x82: state=delivering class=
    0x83: state=delivering class=
    0x84: state=delivering class=
    0x85: state=delivering
    0x86: state=delivering
    0x87: state=delivering class=
    0x88: state=delivering class=
    0x89: state=delivering class=
    # Forced on.
    0x2B: state=delivering cause=test class=
    0x90: state=delivering cause=test class=
    0x91: state=delivering cause=test class=
    # Off, with nothing wrong.
    0x08: state=disabled
    0x0C: state=disabled
    0x1A: state=disabled
    0x2F: state=disabled
    0x30: state=disabled
    0x1B: state=searching
    0x22: state=searching
    0xA8: state=searching
    # What is plugged in is not accepted, or draws too little.
    0x1C: state=searching cause=signature
    0x25: state=searching cause=signature
    0x26: state=searching cause=signature
    0xA7: state=searching cause=signature
    0x1E: state=searching cause=underload
    0x48: state=searching cause=underload
    0x43: state=denied cause=class
    # Power management.
    0x20: state=denied cause=budget
    0x32: state=denied cause=budget
    0x3C: state=denied cause=budget
    0x3E: state=denied cause=budget
    0x3D: state=denied cause=limit
    0x3F: state=denied cause=limit
    0x41: state=denied cause=limit
    0x42: state=denied cause=limit
    # Faults of the load or the cable.
    0x1D: state=fault cause=overload
    0x1F: state=fault cause=overload
    0x31: state=fault cause=overload
    0x4A: state=fault cause=overload
    0x34: state=fault cause=short
    0x38: state=fault cause=short
    0x4B: state=fault cause=short
    0x24: state=fault cause=backfeed
    0x4C: state=fault cause=backfeed
    # Faults of the switch.
    0x06: state=fault cause=voltage
    0x07: state=fault cause=voltage
    0x2D: state=fault cause=voltage
    0x2E: state=fault cause=voltage
    0x35: state=fault cause=thermal
    0x36: state=fault cause=thermal
    0x39: state=fault cause=thermal
    0x3A: state=fault cause=thermal
    0x11: state=fault cause=hardware
    0x12: state=fault cause=hardware
    0x21: state=fault cause=hardware
    0x33: state=fault cause=hardware
    0x44: state=fault cause=hardware
    0x45: state=fault cause=hardware
    0x46: state=fault cause=hardware
    # Faults that name no cause.
    0x2C: state=fault
    0x47: state=fault
    0x49: state=fault
    0xA0: state=fault
    0x37: cause=unknown

  # The two halves of the discovery register of TI's TPS2388x. Source: TI's driver header.
  # Bits 3 to 0, as the `result` of `detect_done`.
  tps2388x_detection: { 0x0: null, 0x1: invalid, 0x2: invalid, 0x3: invalid, 0x4: valid, 0x5: invalid, 0x6: open, 0xE: invalid }
  # Bits 7 to 4, as a `class`. 0xC is a PD of Class 4 or more that is limited to Type 1 power, and 0xD is Class 5 on one pairset.
  tps2388x_class:
    { 0x0: null, 0x1: 1, 0x2: 2, 0x3: 3, 0x4: 4, 0x5: 0, 0x6: 0, 0x7: null, 0x8: 5, 0x9: 6, 0xA: 7, 0xB: 8, 0xC: 4, 0xD: 5, 0xF: null }
  # The same two for `with`, on a `status`.
  tps2388x_detection_status:
    0x0: null
    0x1: state=fault cause=short
    0x2: state=searching cause=signature
    0x3: state=searching cause=signature
    0x4: null
    0x5: state=searching cause=signature
    0x6: state=searching
    0xE: state=fault cause=hardware
  tps2388x_class_status:
    0x0: null
    0x1: class=1
    0x2: class=2
    0x3: class=3
    0x4: class=4
    0x5: class=0
    0x6: class=0
    0x7: state=denied cause=class
    0x8: class=5
    0x9: class=6
    0xA: class=7
    0xB: class=8
    0xC: class=4
    0xD: class=5 class_b=5
    0xF: state=denied cause=class
