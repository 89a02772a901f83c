# The Maintain Power Signature.
format: 1
inputs:
  with_mps: { about: the PD may pulse its MPS or give it up }

definitions:
  pd_reacting: { about: the PD has its voltage and turns on in this same instant, is: "power_received * !pd_on" }
  mps_current: { about: the PD draws at least its MPS current, is: "pd_on * !pd_mps.GAP * !pd_mps.GIVEN_UP" }
  mps_timeout:
    about: a pulse that has begun holds off the drop
    side: pse
    is: "tmpdo_timer_done * !mps_current"

diagrams:
  mps_monitor:
    title: PSE MPS monitor
    about: A pulse counts once it has lasted some time up to T_MPS. A shorter one leaves tmpdo_timer running.
    abstracts: The current is present or absent; the grey zone of I_Hold is left out.
    side: pse
    clause: Figure 33-10 and its Clause 145 counterpart
    confidence: reconstructed
    active: with_port
    timers: { tmpdo_timer: T_MPDO, tmps_timer: by T_MPS.min }
    global:
      - { when: "!pse_on", to: IDLE_MPS }
    states:
      IDLE_MPS:
        do: [stop tmpdo_timer]
        exits: [{ when: pse_on, to: MONITOR_MPS }]
      MONITOR_MPS:
        do: [stop tmpdo_timer]
        exits: [{ when: "!mps_current * !pd_reacting", to: DETECT_MPS, do: [start tmpdo_timer] }]
      DETECT_MPS:
        exits: [{ when: mps_current, to: QUALIFY_MPS }]
      QUALIFY_MPS:
        do: [start tmps_timer]
        exits:
          - { when: "mps_current * tmps_timer_done", to: MONITOR_MPS }
          - { when: "!mps_current", to: DETECT_MPS }

  pd_mps:
    title: PD MPS
    side: pd
    clause: PD MPS
    confidence: reconstructed
    active: with_port * with_mps
    timers: { tmps_pd_timer: T_MPS_PD, tmpdo_pd_timer: T_MPDO_PD }
    global:
      - { when: "!pd_on", to: STEADY }
    states:
      STEADY:
        exits:
          - { may: pd_on, to: GAP }
          - { may: pd_on, to: GIVEN_UP }
      GAP:
        do: [start tmpdo_pd_timer]
        exits: [{ when: tmpdo_pd_timer_done, to: PULSE }]
      PULSE:
        do: [start tmps_pd_timer]
        exits:
          - { when: tmps_pd_timer_done, to: STEADY }
      GIVEN_UP: { about: the PD no longer wants power }
