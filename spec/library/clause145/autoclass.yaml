# Physical Layer Autoclass at both ends.
format: 1
inputs:
  with_autoclass_timing: { about: the Autoclass measurement is modelled }
  with_dll_trigger: { about: a measurement can also be asked for over LLDP }
  with_unseen_trigger: { about: "a late measurement can be put down to LLDP, unless the log would show the request" }

definitions:
  dll_may_trigger: "with_dll_trigger + with_unseen_trigger * !lldp_logged * unseen_lldp.LATE"

diagrams:
  pse_autoclass:
    title: PSE Autoclass
    abstracts: >-
      The PD's power is constant between steps, so the sliding average is the peak; `replay` computes the real average.
      The LLDP handshake behind MEASURE_ACS_DLL is in pse_dll_autoclass.
    side: pse
    clause: Figure 145-14
    confidence: reconstructed
    active: with_port * with_autoclass_timing * autoclass_enable
    timers: { tauto_pse1_timer: T_AUTO_PSE1, tauto_pse2_timer: T_AUTO_PSE2, tauto_dll_timer: T_AUTO_DLL }
    variables:
      ac_measurement_completed: { about: P_Autoclass is known }
    global:
      - { when: "!pse_on", to: IDLE_ACS }
    states:
      IDLE_ACS:
        do: ["ac_measurement_completed <= FALSE"]
        exits:
          - { when: "pse_on * pd_autoclass", to: WAIT_ACS }
          - { may: "pse_on * !pd_autoclass * dll_may_trigger", to: MEASURE_ACS_DLL }
      WAIT_ACS:
        do: [start tauto_pse1_timer, start tauto_pse2_timer]
        exits: [{ when: tauto_pse1_timer_done, to: MEASURE_ACS }]
      MEASURE_ACS:
        exits: [{ when: tauto_pse2_timer_done, to: MEASURE_ACS_DONE }]
      MEASURE_ACS_DLL:
        do: ["ac_measurement_completed <= FALSE", start tauto_dll_timer]
        exits: [{ when: tauto_dll_timer_done, to: MEASURE_ACS_DONE }]
      MEASURE_ACS_DONE:
        do: ["ac_measurement_completed <= TRUE"]
        exits: [{ may: dll_may_trigger, to: MEASURE_ACS_DLL }]

  pd_autoclass:
    title: PD Autoclass
    abstracts: The state names are placeholders. The LLDP handshake behind FULL_POWER_DLL is in pd_dll_autoclass.
    side: pd
    clause: Figure 145-26
    confidence: reconstructed
    active: with_port * with_autoclass_timing * pd_type >= 3
    timers: { tauto_pd1_timer: T_AUTO_PD1, tauto_pd2_timer: T_AUTO_PD2 }
    variables:
      pd_acs_full_power: { about: the PD draws its highest power }
      pd_acs_limited: { about: the PD may draw no more than it did for the measurement }
    global:
      - { when: "!power_received", to: IDLE_ACS }
    states:
      IDLE_ACS:
        do: ["pd_acs_full_power <= FALSE", "pd_acs_limited <= FALSE"]
        exits:
          - { when: "pd_acs_req * power_received", to: WAIT_ACS }
          - { may: "!pd_acs_req * pd.POWERED * dll_may_trigger", to: FULL_POWER_DLL }
      WAIT_ACS:
        do: [start tauto_pd1_timer, start tauto_pd2_timer]
        exits: [{ when: tauto_pd1_timer_done, to: FULL_POWER }]
      FULL_POWER:
        do: ["pd_acs_full_power <= TRUE", "pd_acs_limited <= TRUE"]
        exits: [{ when: tauto_pd2_timer_done, to: DONE_ACS }]
      FULL_POWER_DLL:
        do: ["pd_acs_full_power <= TRUE"]
        exits: [{ may: UCT, to: DONE_ACS }]
      DONE_ACS:
        do: ["pd_acs_full_power <= FALSE"]
        exits: [{ may: dll_may_trigger, to: FULL_POWER_DLL }]

  unseen_lldp:
    title: Unseen LLDP
    about: In a log that does not show LLDP, a measurement long after power on may have been asked for that way.
    confidence: assumed
    active: with_port * with_autoclass_timing * with_unseen_trigger * !lldp_logged
    timers: { tunseen_timer: T_AUTO_UNSEEN }
    global:
      - { when: "!pse_on", to: UNPOWERED }
    states:
      UNPOWERED:
        exits: [{ when: pse_on, to: EARLY }]
      EARLY:
        do: [start tunseen_timer]
        exits: [{ when: tunseen_timer_done, to: LATE }]
      LATE: {}
