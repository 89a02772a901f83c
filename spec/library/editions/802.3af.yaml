format: 1
name: 802.3af
title: "Clause 33 as first published: Type 1, Class 0 to 3"
about: The diagrams are reconstructions, made without a copy of the standard.
include: [../clause33/port.yaml]
remove:
  - diagrams.pse_c33.states.DETECT_EVAL.exits.CLASS_EV1
  - diagrams.pse_c33.states.CLASS_EV1
  - diagrams.pse_c33.states.MARK_EV1
  - diagrams.pse_c33.states.CLASS_EV2
  - diagrams.pse_c33.states.MARK_EV2
  - diagrams.pse_c33.timers.tcle_timer
  - diagrams.pse_c33.timers.tme1_timer
  - diagrams.pse_c33.timers.tme2_timer
  - diagrams.pd_c33.states.DO_CLASS_EVENT1.exits.DO_MARK_EVENT1
  - diagrams.pd_c33.states.DO_MARK_EVENT1
  - diagrams.pd_c33.states.DO_CLASS_EVENT2
  - diagrams.pd_c33.states.DO_MARK_EVENT2
  - diagrams.pd_c33.states.DO_CLASS_EVENT3
  - diagrams.pd_c33.states.MDI_POWER1.exits.MDI_POWER_DLY
  - diagrams.pd_c33.states.MDI_POWER_DLY
  - diagrams.pd_c33.states.MDI_POWER2
  - diagrams.pd_c33.timers.tpowerdly_timer
  - variables.temp_var
change:
  parameters:
    T_PDC: { min: 10ms, confidence: sourced, source: a vendor's summary of 802.3af }
  inputs:
    pse_type: { values: [1] }
    pd_type: { values: [1] }
    pd_class: { values: 0..3 }
  definitions:
    c33_reading_due: { is: "pse_c33.ONE_EVENT_CLASS * tpdc_timer_done" }
  diagrams:
    pse_c33:
      states:
        ONE_EVENT_CLASS: { exits: [{ to: IDLE, unreached: No Class 0 to 3 PD draws that much. }] }
