format: 1
name: autoclass-44000
title: "Ask for Autoclass by the code 4,4,0,0,0"
about: >-
  The scheme that lost in 2015, laid over the published codes. An Autoclass PD shows signatures 4,4,0,0,0 whatever it
  needs, and takes what the number of events grants. A PSE that reads 0 in the third event offers all that it has.
extends: ../editions/802.3bt.yaml

change:
  definitions:
    autoclass_reading_due: { about: there is no drop to read, is: FALSE }
    wants_fifth_event: { is: "pd_class_sig = 2 * pse_avail_pwr >= 7 + (pd_class_sig = 3 + pd_autoclass) * pse_avail_pwr = 8" }
  diagrams:
    pse:
      states:
        CLASS_EV1_LCE:
          exits: [{ to: CLASS_EV1_AUTO, unreached: &no_drop The code replaces the drop. }]
        CLASS_EV1_AUTO: { unreached: *no_drop }
        CLASS_EV3:
          exits:
            - { to: MARK_EV3, do: ["pd_autoclass <= reads_code"] }
            - { to: MARK_EV_LAST, do: ["pse_allocated_pwr <= 4", "pd_autoclass <= reads_code"] }
        CLASS_EV4:
          exits: [{ to: MARK_EV_LAST, do: ["pse_allocated_pwr <= if(pd_class_sig = 0 * !pd_autoclass, 5, min(pse_avail_pwr, 6))"] }]
    pd:
      states:
        DO_CLASS_EVENT1:
          do: ["pd_sig <= first_signature", start tacs_pd_timer]
          exits: [{ to: DO_CLASS_EVENT_AUTO, when: "tacs_pd_timer_done * FALSE", unreached: *no_drop }]
        DO_CLASS_EVENT_AUTO: { unreached: *no_drop }
        DO_CLASS_EVENT2: { do: ["pd_sig <= first_signature"] }
        DO_CLASS_EVENT3: &later { do: ["pd_sig <= later_signature"] }
        DO_MARK_EVENT3: { do: ["pd_sig <= 0", "pse_power_level <= 4", "pd_acs_req <= pd_autoclass_enable"] }
        DO_CLASS_EVENT4: *later
        DO_CLASS_EVENT5: *later
        DO_CLASS_EVENT6: *later
        INRUSH:
          do:
            - pd_sig <= 0
            - pse_assigned_class <= min(pse_power_level, if(pd_autoclass_enable, 8, pd_class))
            - pd_max_power <= min(pd_class, 3)
            - start tinrushpdmax_timer
            - start tpowerdly_timer
  scenarios:
    # With more than Class 4 power, an Autoclass PD is always assigned a Class that needs 4 pairs.
    two-pairs: { for: { pse_avail_pwr: [4, 6, 8] }, only: "usual_pse + pse_avail_pwr = 4" }
  properties:
    autoclass-signature: { expect: violated, reason: "A Class 5 PD is taken for Autoclass, and an Autoclass PD no longer shows its Class." }
    class-agreement: { expect: violated, reason: "After 4,4,0,0 one end can mean Class 5 and the other Class 6." }
    grants-what-it-can: { expect: violated, reason: An Autoclass PD cannot say what it needs. }
    budget-covers-draw: { expect: violated, reason: "A PSE that takes 4,4,0,0 for Class 5 allocates less than the Class 6 that the PD counts." }

add:
  definitions:
    first_signature: { side: pd, is: "if(pd_autoclass_enable, 4, SIGNATURE_A(pd_class))" }
    later_signature: { side: pd, is: "if(pd_autoclass_enable, 0, SIGNATURE_B(pd_class))" }
    reads_code: { side: pse, is: "autoclass_enable * pd_class_sig = 0" }
  properties:
    code-is-recognised:
      says: A PSE that supports Autoclass and gives three events recognises the code.
      scenarios: [power-up]
      only: "autoclass_enable * pd_autoclass_enable * pse_avail_pwr >= 4"
      when: pi_powered
      always: pd_autoclass
      confidence: reconstructed
    code-differs-from-class-5:
      says: A Class 5 PD that does not ask for Autoclass is never taken to.
      scenarios: [power-up]
      only: "autoclass_enable * !pd_autoclass_enable * pd_class = 5"
      when: pi_powered
      always: "!pd_autoclass"
      expect: violated
      reason: "The code's first four events, 4,4,0,0, are those of Class 5."
      confidence: reconstructed
    reserves-what-is-needed:
      says: Until it has measured, the PSE reserves no more than the Class that the PD needs.
      scenarios: [power-up]
      only: "autoclass_enable * pd_autoclass_enable"
      when: pi_powered
      always: "p_class <= P_CLASS(pd_class)"
      shortfall: "diff(p_class, P_CLASS(pd_class))"
      expect: violated
      reason: Each Autoclass PD blocks the PSE's highest power; `poecheck startup` gives the cost in time.
      confidence: reconstructed
