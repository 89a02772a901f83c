format: 1
name: 802.3at
title: "Clause 33: Type 1 and Type 2, Class 0 to 4"
about: The diagrams are reconstructions, made without a copy of the standard.
include:
  - ../clause33/port.yaml
  - ../common/dll.yaml
  - ../common/lldp.yaml
  - ../common/lldp-observations.yaml
  - ../common/lldp-status.yaml

# There is no Autoclass.
definitions:
  with_dll_autoclass: FALSE
  pd_may_change: TRUE
  tx_flag_$: { each: [pse, pd], is: FALSE }
  autoclass_work_$: { each: [pse, pd], is: FALSE }

change:
  definitions:
    at_rest: { is: "pse_on * pd_on + !with_port * dll_agreed" }
  diagrams:
    pd_c33:
      states:
        DO_CLASS_EVENT3: { exits: [{ to: DO_MARK_EVENT2, unreached: No Type 2 PSE gives a third event. }] }
