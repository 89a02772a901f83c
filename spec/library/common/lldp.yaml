# How LLDP carries the values of dll.yaml. `$` is the end, pse or pd.
format: 1
inputs:
  lldp_shutdown_logged: { about: the log shows an LLDP frame with a time to live of 0 }

definitions:
  dll_ends_reset: "pse_dll.INITIALIZE * pd_dll.INITIALIZE"

diagrams:
  lldp_$:
    each: [pse, pd]
    title: LLDP agent of the $
    about: >-
      A frame waits until the end reads it, so frames can cross. Reading it and sending the answer take no longer than
      the deadline together. Periodic frames matter only after a loss, so `check` sends them only then.
    abstracts: A newer frame replaces one that has not been read.
    side: $
    clause: DLL timing
    confidence: reconstructed
    active: with_dll_$
    timers: { tresend_$_timer: T_LLDP_TX }
    variables:
      rx_requested_$: { about: requested power in the latest frame received, type: power, hidden: true }
      rx_allocated_$: { about: allocated power in the latest frame received, type: power, hidden: true }
      rx_flag_$: { about: Autoclass bit in the latest frame received, hidden: true }
      unread_$: { about: that frame is news and has not been read, hidden: true }
      mirrored_requested_$: { about: requested power as last read, type: power }
      mirrored_allocated_$: { about: allocated power as last read, type: power }
      mirrored_flag_$: { about: Autoclass bit as last read }
      sent_requested_$: { about: requested power in the latest frame sent, type: power, hidden: true }
      sent_allocated_$: { about: allocated power in the latest frame sent, type: power, hidden: true }
      owing_$: { about: the deadline is running, hidden: true }
      lost_$: { about: the latest frame sent was lost, hidden: true }
    states:
      READY:
        exits:
          - { id: news, when: "frame_for_$ * frame_is_news_$", to: RECEIVE, do: ["unread_$ <= TRUE", "owing_$ <= TRUE", start treply_$_timer] }
          - { id: repeat, when: "frame_for_$ * !frame_is_news_$", to: RECEIVE }
          - { id: changed, when: "free_$ * unsent_$ * !owing_$ * !must_send_$", to: READY, do: ["owing_$ <= TRUE", start treply_$_timer] }
          - id: nothing-owed
            when: "owing_$ * !frame_for_$ * (!started_$ + free_$ * !unread_$ * !unsent_$ * !must_send_$)"
            to: READY
            do: ["owing_$ <= FALSE", "unread_$ <= FALSE", stop treply_$_timer]
          - { id: read, may: "calm * unread_$ * started_$", to: READ }
          - { id: read-at-deadline, when: "free_$ * unread_$ * treply_$_timer_done * !must_send_$", to: READ }
          - { id: send, may: "calm * started_$ * (unsent_$ + replaying)", to: SEND }
          - { id: send-at-deadline, when: "free_$ * must_send_$", to: SEND }
          - { may: "with_loss * calm * started_$ * (unsent_$ + lost_$)", to: LOSE }
      RECEIVE:
        do:
          - rx_requested_$ <= frame_requested
          - rx_allocated_$ <= frame_allocated
          - rx_flag_$ <= frame_flag
          - frame_from <= nobody
        exits: [{ when: UCT, to: READY }]
      READ:
        do:
          - mirrored_requested_$ <= rx_requested_$
          - mirrored_allocated_$ <= rx_allocated_$
          - mirrored_flag_$ <= rx_flag_$
          - unread_$ <= FALSE
        exits: [{ when: "at_rest_$ + !started_$", to: READY }]
      SEND:
        do:
          - frame_requested <= tx_requested_$
          - frame_allocated <= tx_allocated_$
          - frame_flag <= tx_flag_$
          - frame_from <= $
          - sent_requested_$ <= tx_requested_$
          - sent_allocated_$ <= tx_allocated_$
          - unsent_$ <= FALSE
          - send_now_$ <= FALSE
          - lost_$ <= FALSE
          - restart_unseen <= FALSE
          - stop tresend_$_timer
        exits: [{ when: "frame_from != $", to: READY }]
      LOSE:
        do: ["unsent_$ <= FALSE", "lost_$ <= TRUE", start tresend_$_timer]
        exits: [{ when: UCT, to: READY }]

  dll_link:
    title: Link
    about: >-
      In `check` the link is up from the start. In a replay it follows the log's power events, and an end can also
      restart unseen, which its next frame has to show. After power comes on, the link takes any time to come up, and
      only a frame shows that it has. A frame with a time to live of 0 ends what both ends owe.
    confidence: assumed
    active: with_dll_pse + with_dll_pd
    variables:
      restart_unseen: { about: the end has restarted with no power event in the log, hidden: true }
      lldp_unpaired: { about: "an end has shut its LLDP down, and the other end has not been heard since", hidden: true }
    states:
      DOWN:
        do: [stop tfirst_timer, "restart_unseen <= FALSE"]
        exits:
          - { id: at-once, when: "!replaying", to: UP, do: [start tfirst_timer] }
          - { id: unlogged, when: "replaying * !power_on_logged", to: UP, unreached: Only a replay takes it. }
          - { id: logged, may: power_on_logged, to: POWER_ON, unreached: Only a replay takes it. }
      POWER_ON:
        unreached: Only a replay gets here.
        do: [start tfirst_timer, "restart_unseen <= FALSE"]
        exits: [{ id: UP, when: dll_ends_reset, to: NO_CARRIER }]
      NO_CARRIER:
        unreached: Only a replay gets here.
        do: [stop tfirst_timer]
        exits:
          - { may: "frame_from = nobody", to: UP, do: [start tfirst_timer] }
          - { may: power_off_logged, to: DOWN }
          - { may: power_on_logged, to: POWER_ON }
      UP:
        exits:
          - { may: power_off_logged, to: DOWN, unreached: Only a replay takes it. }
          - { may: power_on_logged, to: POWER_ON, unreached: Only a replay takes it. }
          - { may: "replaying * (started_pse + started_pd)", to: RESTART, unreached: Only a replay takes it. }
          - { may: lldp_shutdown_logged, to: AGENT_SHUTDOWN, unreached: Only a replay takes it. }
          - { may: "lldp_unpaired * (started_pse + started_pd)", to: UNPAIRED_RESTART, unreached: Only a replay takes it. }
      RESTART:
        unreached: Only a replay gets here.
        do: ["restart_unseen <= TRUE"]
        exits: [{ when: dll_ends_reset, to: UP }]
      AGENT_SHUTDOWN:
        unreached: Only a replay gets here.
        do: ["lldp_unpaired <= TRUE", "restart_unseen <= FALSE", stop tfirst_timer]
        exits: [{ when: dll_ends_reset, to: UP }]
      UNPAIRED_RESTART:
        about: With nobody to negotiate with, an end may send any values.
        unreached: Only a replay gets here.
        exits: [{ when: dll_ends_reset, to: UP }]

  lldp_peer:
    title: The other end, in a replay
    about: >-
      Sends whatever the log shows. A PSE may also send while the port is off. While an end is silent after an unseen
      restart, the other has to show a change: a repeat means that the link never went down.
    confidence: assumed
    active: replaying
    states:
      LISTEN:
        unreached: Only a replay uses this diagram.
        exits:
          - { id: take, when: "frame_from = pse * !with_dll_pd + frame_from = pd * !with_dll_pse", to: LISTEN, do: ["frame_from <= nobody"] }
          - { may: "with_dll_pse * dll_link.UP", to: AS_PD }
          - { may: "with_dll_pd + dll_link.DOWN", to: AS_PSE }
      AS_PD:
        unreached: Only a replay uses this diagram.
        do:
          - frame_requested <= any(0W, rx_requested_pse)
          - frame_allocated <= any(0W, PSEAllocatedPowerValue)
          - frame_flag <= any(FALSE, with_dll_autoclass)
        exits:
          - when: "!restart_unseen + frame_requested != rx_requested_pse + frame_allocated != rx_allocated_pse"
            to: LISTEN
            do: ["frame_from <= pd", "lldp_unpaired <= FALSE"]
          - { id: repeat, when: ELSE, to: LISTEN }
      AS_PSE:
        unreached: Only a replay uses this diagram.
        do:
          - frame_requested <= any(0W, PDRequestedPowerValue)
          - frame_allocated <= any(0W, rx_allocated_pd)
          - frame_flag <= any(FALSE, with_dll_autoclass)
        exits:
          - when: "!restart_unseen + frame_requested != rx_requested_pd + frame_allocated != rx_allocated_pd"
            to: LISTEN
            do: ["frame_from <= pse", "lldp_unpaired <= FALSE"]
          - { id: repeat, when: ELSE, to: LISTEN }

scenarios:
  lldp:
    about: >-
      renegotiation over LLDP with crossing frames: among three values, or among two with lost frames or with a PSE
      that acts unasked
    for: { with_port: FALSE, with_dll_pse: TRUE, with_dll_pd: TRUE, dll_values: [up, both], with_loss: all, pse_initiates: all }
    only: "(dll_values = both) = (!with_loss * !pse_initiates) * !(with_loss * pse_initiates)"

properties:
  dll-limit-within-allocation:
    says: With a PSE that only answers requests, the PD's limit never exceeds the allocation during a renegotiation.
    scenarios: [lldp]
    only: "!pse_initiates"
    when: "started_pse * started_pd"
    always: "PDMaxPowerValue <= PSEAllocatedPowerValue"
    clause: 33.6 and 145.5
    confidence: reconstructed
  dll-limit-when-pse-lowers:
    says: The PD's limit never exceeds the allocation even when the PSE changes it unasked.
    scenarios: [lldp]
    only: pse_initiates
    when: "started_pse * started_pd"
    always: "PDMaxPowerValue <= PSEAllocatedPowerValue"
    expect: violated
    reason: A PSE may lower at any time, and the PD keeps its old limit until it has read the frame.
    clause: 33.6 and 145.5
    confidence: reconstructed
  dll-converges:
    says: After the last change of mind and the last lost frame, both ends agree in time.
    scenarios: [lldp]
    when: "started_pse * started_pd * !dll_agreed"
    then: dll_agreed
    unless: "local_system_change_pse + local_system_change_pd + lldp_pse.LOSE + lldp_pd.LOSE"
    within: T_DLL_CONVERGE
    clause: 33.6 and 145.5
    confidence: reconstructed
  dll-grants-more:
    says: A PD can win more power over LLDP than it started with.
    scenarios: [lldp]
    reachable: "dll_agreed * PDMaxPowerValue = P_DLL(3)"
    clause: 33.6 and 145.5
    confidence: reconstructed
