format: 1
definitions:
  c33_pd_class: { about: Class 0 has the power of Class 3, side: pd, is: "if(pd_class = 0, 3, pd_class)" }

diagrams:
  pd_c33:
    title: Type 1 and Type 2 PD
    about: A Type 1 PD shows its one signature in every class event and counts none.
    abstracts: No OFFLINE state; a PD that wants no power gives up its MPS. Learning the PSE's Type by LLDP is in pd_dll.
    side: pd
    logged_as: pd
    clause: Figure 33-16
    confidence: reconstructed
    active: with_port * pd_type <= 2
    timers: { tpowerdly_timer: T_DELAY }
    variables:
      pse_power_type: { about: the PSE's Type as far as the events show it, values: [1, 2] }
    global:
      - { when: below_reset, to: IDLE }
    states:
      IDLE:
        do: ["pd_sig <= 0", "pd_max_power <= 0", "pse_assigned_class <= 0", "pse_power_type <= 1"]
        exits: [{ when: above_reset, to: DO_DETECTION }]
      DO_DETECTION:
        do: ["pd_sig <= 0"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT1 }]
      DO_CLASS_EVENT1:
        do: ["pd_sig <= pd_class"]
        exits:
          - { when: "below_mark * pd_type = 1", to: DO_DETECTION }
          - { when: "below_mark * pd_type = 2", to: DO_MARK_EVENT1 }
          - { when: power_received, to: MDI_POWER1 }
      DO_MARK_EVENT1:
        do: ["pd_sig <= 0"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT2 }]
      DO_CLASS_EVENT2:
        do: ["pd_sig <= pd_class"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT2 }
          - { when: power_received, to: MDI_POWER1 }
      DO_MARK_EVENT2:
        do: ["pd_sig <= 0", "pse_power_type <= 2"]
        exits: [{ when: above_mark, to: DO_CLASS_EVENT3 }]
      DO_CLASS_EVENT3:
        do: ["pd_sig <= pd_class"]
        exits:
          - { when: below_mark, to: DO_MARK_EVENT2 }
          - { when: power_received, to: MDI_POWER1 }
      MDI_POWER1:
        do:
          - pd_sig <= 0
          - pd_max_power <= min(c33_pd_class, 3)
          - pse_assigned_class <= if(pse_power_type = 2, c33_pd_class, min(c33_pd_class, 3))
        exits:
          - { when: "pse_power_type = 2 * !below_off", to: MDI_POWER_DLY }
          - { when: below_off, to: NOPOWER }
      MDI_POWER_DLY:
        do: [start tpowerdly_timer]
        exits:
          - { when: "tpowerdly_timer_done * !below_off", to: MDI_POWER2 }
          - { when: below_off, to: NOPOWER }
      MDI_POWER2:
        do: ["pd_max_power <= pse_assigned_class"]
        exits: [{ when: below_off, to: NOPOWER }]
      NOPOWER:
        do: ["pd_max_power <= 0"]
        exits: [{ when: power_received, to: MDI_POWER1 }]
