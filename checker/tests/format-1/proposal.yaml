format: 1
name: soft-start
title: Let a PD ramp up its Autoclass load
extends: 802.3bt

change:
  parameters:
    T_AUTO_PD1: { max: 1s }
  diagrams:
    pd_autoclass:
      states:
        WAIT_ACS:
          exits: [{ id: FULL_POWER, to: RAMP }]

add:
  parameters:
    T_RAMP: { about: ramp of the load, side: pd, max: 380ms, confidence: assumed }
  diagrams:
    pd_autoclass:
      timers: { tramp_timer: T_RAMP }
      states:
        RAMP:
          do: [start tramp_timer]
          exits: [{ when: tramp_timer_done, to: FULL_POWER }]
