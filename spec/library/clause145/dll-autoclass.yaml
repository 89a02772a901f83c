# Autoclass asked for, cancelled and overridden over LLDP.
format: 1
inputs:
  with_dll_autoclass: { about: the PD can ask for Autoclass over LLDP }
  pd_gives_up: { about: the PD may withdraw its request after its timeout }

parameters:
  T_AUTO_TIMEOUT: { about: PD's wait for an Autoclass answer over LLDP, side: pd, min: 10s, clause: 145.5.7, confidence: unconfirmed }

definitions:
  tx_flag_pse: { side: pse, is: PSEAutoclassCompleted }
  tx_flag_pd: { side: pd, is: PDAutoclassRequest }
  MirroredPDAutoclassRequest: { side: pse, is: mirrored_flag_pse }
  MirroredPSEAutoclassCompleted: { side: pd, is: mirrored_flag_pd }
  autoclass_work_pse:
    side: pse
    is: >-
      pse_dll_autoclass.IDLE * MirroredPDAutoclassRequest * with_dll_autoclass + pse_dll_autoclass.APPLY
      + !pse_dll_autoclass.IDLE * !MirroredPDAutoclassRequest
  autoclass_work_pd: { side: pd, is: "pd_dll_autoclass.REQUEST * MirroredPSEAutoclassCompleted" }
  pd_may_change:
    about: in the Autoclass scenarios the PD asks for a new value only once the handshake is over
    side: pd
    is: "replaying + !with_dll_autoclass + autoclass_applied * !pd_gives_up * !PDAutoclassRequest * !PSEAutoclassCompleted"
  pd_dll_limit:
    about: while it asks for Autoclass the PD draws its highest power, here the lowest of the negotiated values
    side: pd
    is: "if(PDAutoclassRequest, min(PDMaxPowerValue, P_DLL(1)), PDMaxPowerValue)"

diagrams:
  pse_dll_autoclass:
    title: PSE Autoclass over LLDP
    abstracts: The PSE supports Autoclass, and the measurement gives the PD's highest power exactly.
    side: pse
    clause: 145.5.7
    confidence: reconstructed
    active: with_dll_pse * with_dll_autoclass
    timers: { tmeasure_timer: T_AUTO_DLL }
    variables:
      PSEAutoclassCompleted: {}
      autoclass_applied: { about: the allocation has been set from a measurement, hidden: true }
    global:
      - { when: "!started_pse", to: IDLE, unreached: Only a replay restarts an end. }
    states:
      IDLE:
        do: ["PSEAutoclassCompleted <= FALSE"]
        exits: [{ when: MirroredPDAutoclassRequest, to: MEASURE }]
      MEASURE:
        do: [start tmeasure_timer]
        exits:
          - { when: "MirroredPDAutoclassRequest * tmeasure_timer_done", to: APPLY }
          - { when: "!MirroredPDAutoclassRequest", to: IDLE }
      APPLY:
        exits:
          - when: pse_dll.RUNNING
            to: COMPLETED
            do:
              - PSEAllocatedPowerValue <= if(replaying, PSEAllocatedPowerValue, min(PSEAllocatedPowerValue, P_DLL(1)))
              - autoclass_applied <= TRUE
      COMPLETED:
        do: ["PSEAutoclassCompleted <= TRUE", "unsent_pse <= TRUE"]
        exits: [{ when: "!MirroredPDAutoclassRequest", to: IDLE, do: ["unsent_pse <= TRUE"] }]

  pd_dll_autoclass:
    title: PD Autoclass over LLDP
    about: There is no bit to cancel with. The PD cancels or overrides the result by asking for a new value.
    side: pd
    clause: 145.5.7
    confidence: reconstructed
    active: with_dll_pd * with_dll_autoclass
    timers: { tautoclass_timeout_timer: T_AUTO_TIMEOUT }
    variables:
      PDAutoclassRequest: {}
    global:
      - { when: "!started_pd", to: IDLE, unreached: Only a replay restarts an end. }
    states:
      IDLE:
        do: ["PDAutoclassRequest <= FALSE"]
        exits:
          - may: "calm * started_pd * !MirroredPSEAutoclassCompleted * both_started * (replaying + !autoclass_applied * dll_agreed)"
            to: REQUEST
      REQUEST:
        do: ["PDAutoclassRequest <= TRUE", "unsent_pd <= TRUE", start tautoclass_timeout_timer]
        exits:
          - { id: completed, when: MirroredPSEAutoclassCompleted, to: IDLE, do: ["unsent_pd <= TRUE"] }
          - { id: timeout, when: "pd_gives_up * tautoclass_timeout_timer_done * !MirroredPSEAutoclassCompleted", to: IDLE, do: ["unsent_pd <= TRUE"] }

scenarios:
  lldp-autoclass:
    about: one Autoclass request over LLDP, and the renegotiations after it
    for: { with_port: FALSE, with_dll_pse: TRUE, with_dll_pd: TRUE, with_dll_autoclass: TRUE, dll_values: down, pd_gives_up: all }
    set: { T_AUTO_DLL.max: 3.5s }

properties:
  dll-autoclass-window:
    says: A PD that waits for the answer is at its highest power whenever the PSE measures at its request.
    scenarios: [lldp-autoclass]
    only: "!pd_gives_up"
    when: pse_dll_autoclass.MEASURE
    always: PDAutoclassRequest
    clause: 145.5.7
    confidence: reconstructed
  dll-autoclass-timeout:
    says: The same holds for a PD that gives up after its timeout.
    scenarios: [lldp-autoclass]
    only: pd_gives_up
    when: pse_dll_autoclass.MEASURE
    always: PDAutoclassRequest
    expect: violated
    reason: >-
      Each end may take 10 s over a frame, so a PD that gives up after 10 s can do so before the measurement ends.
      The timeout is a doubtful figure.
    clause: 145.5.7
    confidence: unconfirmed
  dll-autoclass-covers-draw:
    says: Through an Autoclass request, and its cancelling or overriding, the PD's limit never exceeds the allocation.
    scenarios: [lldp-autoclass]
    only: "!pd_gives_up"
    settled: true
    when: autoclass_applied
    always: "pd_dll_limit <= PSEAllocatedPowerValue"
    clause: 145.5.7
    confidence: reconstructed
  dll-autoclass-override:
    says: After Autoclass has lowered its allocation, the PD can negotiate a higher one again.
    scenarios: [lldp-autoclass]
    only: "!pd_gives_up"
    reachable: "autoclass_applied * !PDAutoclassRequest * dll_agreed * PDMaxPowerValue = P_DLL(2)"
    clause: 145.5.7
    confidence: reconstructed
