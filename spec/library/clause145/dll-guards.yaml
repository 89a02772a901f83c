# Guards of Data Link Layer classification. `$` is the end, pse or pd.
format: 1
scenarios:
  lldp-plain:
    about: renegotiation between two values, with no lost frame
    for: { with_port: FALSE, with_dll_pse: TRUE, with_dll_pd: TRUE, dll_values: up }

definitions:
  dll_has_values_$:
    each: [pse, pd]
    is: "!started_$ + min(sent_requested_$, sent_allocated_$, mirrored_requested_$, mirrored_allocated_$) > 0"
  dll_deadline_kept_$:
    each: [pse, pd]
    is: "(owing_$ + !treply_$_timer_done) * (!started_$ + owing_$ = (unread_$ + unsent_$))"
  dll_loss_noted_$:
    each: [pse, pd]
    is: "(!lldp_$.LOSE + with_loss * lost_$ * !unsent_$) * (!lldp_$.SEND + !lost_$)"
  dll_flags_arrive: >-
    (unsent_pd + unread_pse + MirroredPDAutoclassRequest = PDAutoclassRequest)
    * (unsent_pse + unread_pd + MirroredPSEAutoclassCompleted = PSEAutoclassCompleted)

properties:
  dll-first-frame:
    says: The PSE sends its first frame in time.
    scenarios: [lldp-plain]
    when: "dll_link.UP * !started_pse"
    then: "frame_from = pse"
    within: T_DLL_FIRST.max
    clause: DLL timing
    confidence: reconstructed
  dll-frames-arrive:
    says: An end that has started has sent its values, holds the other's latest, and times just what it owes.
    scenarios: [lldp-plain]
    settled: true
    always: >-
      dll_has_values_pse * dll_has_values_pd * dll_deadline_kept_pse * dll_deadline_kept_pd
      * rx_requested_pse = sent_requested_pd * rx_allocated_pse = sent_allocated_pd
      * rx_requested_pd = sent_requested_pse * rx_allocated_pd = sent_allocated_pse
    guard: true
    confidence: reconstructed
  dll-running-values:
    says: A running end has its values and no change in hand, and an allocation rises only as far as it was asked to.
    scenarios: [lldp-plain]
    always: >-
      (!pd_dll.RUNNING + min(PDMaxPowerValue, TempVar_pd) > 0 * !local_system_change_pd)
      * (!pse_dll.RUNNING + !tfirst_timer_done)
      * (!pse_dll.PSE_POWER_REALLOCATION + pse_new_value <= TempVar_pse + !pse_in_sync)
    guard: true
    confidence: reconstructed
  dll-marks-its-steps:
    says: A lost frame is remembered until one gets through, and a review by the PSE is its own change and ends with it.
    scenarios: [lldp]
    always: >-
      dll_loss_noted_pse * dll_loss_noted_pd * (!pse_dll.RUNNING + !local_system_change_pse)
      * (!pse_dll.PSE_POWER_REVIEW + local_system_change_pse) * (!pse_dll.PD_POWER_REQUEST + !local_system_change_pse)
    guard: true
    confidence: reconstructed
  dll-may-start-early:
    says: The PSE may start before its deadline.
    scenarios: [lldp-plain]
    reachable: "pse_dll.START * !tfirst_timer_done * dll_link.UP"
    guard: true
    confidence: reconstructed
  dll-may-start-second:
    says: The PSE may start after the PD.
    scenarios: [lldp-plain]
    settled: true
    reachable: "pse_dll.INITIALIZE * started_pd"
    guard: true
    confidence: reconstructed
  dll-may-read-early:
    says: An end may read a frame before its deadline.
    scenarios: [lldp-plain]
    reachable: "lldp_pse.READ * !treply_pse_timer_done"
    guard: true
    confidence: reconstructed
  dll-may-read-late:
    says: An end may leave a frame unread for a while.
    scenarios: [lldp-plain]
    settled: true
    reachable: unread_pse
    guard: true
    confidence: reconstructed
  dll-may-answer-early:
    says: An end may answer before its deadline.
    scenarios: [lldp-plain]
    reachable: "lldp_pse.SEND * owing_pse * !treply_pse_timer_done * frame_allocated = P_DLL(3)"
    guard: true
    confidence: reconstructed
  dll-may-lose-frames:
    says: The scenarios with loss do lose frames.
    scenarios: [lldp]
    only: with_loss
    reachable: lldp_pse.LOSE
    guard: true
    confidence: assumed
  dll-may-act-unasked:
    says: A PSE that acts unasked may offer more than the PD has requested.
    scenarios: [lldp]
    only: pse_initiates
    reachable: "local_system_change_pse * pse_dll.PSE_POWER_REALLOCATION * PSEAllocatedPowerValue > PDRequestedPowerValueEcho"
    guard: true
    confidence: reconstructed
  dll-may-act-out-of-sync:
    says: The PSE may take up a request while its last allocation has not been echoed.
    scenarios: [lldp]
    only: pse_initiates
    reachable: "pse_dll.PD_POWER_REQUEST * !pse_in_sync"
    guard: true
    confidence: reconstructed
  dll-autoclass-handshake:
    says: Each change of an Autoclass bit reaches the other end, and completion comes with the measured allocation.
    scenarios: [lldp-autoclass]
    settled: true
    when: "started_pse * started_pd"
    always: "dll_flags_arrive * (!PSEAutoclassCompleted + PSEAllocatedPowerValue <= P_DLL(1))"
    guard: true
    confidence: reconstructed
  dll-autoclass-measures-first:
    says: The PSE applies only a measurement that has run to its end.
    scenarios: [lldp-autoclass]
    when: pse_dll_autoclass.APPLY
    always: tmeasure_timer_done
    guard: true
    confidence: reconstructed
