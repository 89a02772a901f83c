# What the cause or the counters in one snapshot point to. Each rule is a warning; diagnoses.yaml explains the ranks.
format: 1
parameters:
  N_DROPOUTS: { about: count of lost MPS that replugging does not explain, value: 10, confidence: assumed }

observations:
  status_cause:
    event: status
    views: [physical]
    rules:
      - rule: port-fault
        side: link
        severity: warning
        rank: 33
        when: "!known(event.cause)"
        require: "event.state != fault"
        message: >-
          the port has a fault, and the switch does not say which. Read its log and the port's counters, then try the PD on
          another port with a short cable
        confidence: assumed
      - rule: [port-fault, overload]
        side: pd
        severity: warning
        rank: 48
        require: "event.cause != overload"
        message: >-
          the port was cut for an overload. The PD probably draws more than its Class or the port's limit allows. Measure its
          current at full load
        confidence: assumed
      - rule: [port-fault, short]
        side: link
        severity: warning
        rank: 48
        require: "event.cause != short"
        message: >-
          the port sees a short. The likely cause is a damaged or wet cable or plug, or a device that takes no PoE. Test the cable
          with the device unplugged
        confidence: assumed
      - rule: underload
        side: pd
        severity: warning
        rank: 28
        when: "!history_ended * !known(history_on_at)"
        require: "event.cause != underload"
        message: >-
          the port went off because too little current flowed. Unless the PD was unplugged, measure its current while it starts
          and while it sleeps
        confidence: assumed
      - rule: invalid-class
        side: pd
        severity: warning
        rank: 46
        require: "event.cause != class"
        message: "the PD shows no valid Class. Measure its class current at 18 V; if that is right, try another cable"
        confidence: assumed
      - rule: [power-denied, port-limit]
        side: pse
        severity: warning
        rank: 45
        when: "known(event.state) * event.state = denied"
        require: "event.cause != limit"
        message: "the PD asks for more than this port is set or built to give. Compare the port's limit with the PD's Class"
        confidence: assumed
      - rule: [over-allocation, port-limit]
        side: pd
        severity: warning
        rank: 45
        when: "!known(event.state) + event.state != denied"
        require: "event.cause != limit"
        message: "the PD draws more than the limit that is set for this port. Compare the limit with the PD's rating"
        confidence: assumed
      - rule: request-not-granted
        side: pse
        severity: warning
        rank: 29
        when: "!known(event.state) + event.state != denied"
        require: "event.cause != budget"
        message: "the switch refuses the PD more power, so it may run with features off. Check the budget and the port's limit"
        confidence: assumed
      - rule: [port-fault, supply-voltage]
        side: pse
        severity: warning
        rank: 48
        require: "event.cause != voltage"
        message: "the switch's supply is missing, or its voltage does not suit the port. Measure the supply under load"
        confidence: assumed
      - rule: [port-fault, backfeed]
        side: link
        severity: warning
        rank: 48
        require: "event.cause != backfeed"
        message: >-
          there is a voltage on the port from outside, as from an injector, another PSE or a PD's own adapter. Measure the cable
          with the switch unplugged
        confidence: assumed
      - rule: [port-fault, overheating]
        side: pse
        severity: warning
        rank: 48
        require: "event.cause != thermal"
        message: >-
          the port or its controller is too hot. Check the fans, the air around the switch, and the load on neighbouring ports
        confidence: assumed
      - rule: [port-fault, controller-fault]
        side: pse
        severity: warning
        rank: 48
        require: "event.cause != hardware"
        message: >-
          the switch reports a fault in its own PoE controller. See whether it stays with the cable unplugged and after a restart
        confidence: assumed
      - rule: test-mode
        side: pse
        severity: warning
        rank: 34
        require: "event.cause != test"
        message: "the port is in a test or forced mode, in which it may apply power with no detection. Check that this is meant"
        confidence: assumed
      - rule: unknown-state
        side: link
        severity: warning
        rank: 40
        require: "event.cause != unknown"
        message: >-
          the switch gives a state that is not understood, so the port cannot be called healthy. Look it up in the switch's manual
        confidence: assumed

  # In a condition, `signature` would be the PSE's variable of that name.
  status_signature:
    event: status
    views: [physical]
    is: { cause: signature }
    rules:
      - rule: signature-rejected
        side: pd
        severity: warning
        rank: 42
        require: FALSE
        message: >-
          the signature is rejected. That is right for a device that takes no PoE. If it is a PD, measure its resistance
          ({R_SIGNATURE.min} to {R_SIGNATURE.max}) and capacitance below 10 V, at the switch's end of the cable
        confidence: assumed

  # Counters run from the switch's start, so they may tell of a PD that has since gone.
  status_counters:
    event: status
    views: [physical]
    rules:
      - rule: [error-counter, overload]
        side: pd
        severity: warning
        rank: 38
        require: "event.overloads = 0"
        message: >-
          the port's overload counter stands at {event.overloads}. The PD probably draws more than its Class or the port's limit
          allows. See whether the count rises, and measure the PD's current at full load
        confidence: assumed
      - rule: [error-counter, short]
        side: link
        severity: warning
        rank: 37
        require: "event.shorts = 0"
        message: >-
          the port's short counter stands at {event.shorts}. The likely cause is a damaged or wet cable or plug. See whether the
          count rises, and test the cable
        confidence: assumed
      - rule: [error-counter, power-denied]
        side: pse
        severity: warning
        rank: 32
        require: "event.denials = 0"
        message: >-
          the port's denial counter stands at {event.denials}. See whether the count rises, and compare the budget and the port's
          limit with the PD's Class
        confidence: assumed
      - rule: [error-counter, mps-keeps-power]
        side: pd
        severity: warning
        rank: 31
        require: "event.dropouts < N_DROPOUTS"
        message: >-
          the port has lost the MPS {event.dropouts} times. Unless it was unplugged as often, the PD draws too little or has a
          loose contact. See whether the count rises, and measure the PD's current while it sleeps
        confidence: assumed
      - rule: [error-counter, signature-rejected]
        side: pd
        severity: warning
        rank: 19
        require: "event.rejections < N_LOOP"
        message: >-
          the port has rejected a signature {event.rejections} times. That is right for a device that takes no PoE. See whether
          the count rises with the PD plugged in
        confidence: assumed
