# How a neighbour table's record of the latest LLDP frame is judged. Each rule is a warning; diagnoses.yaml explains the ranks.
format: 1
observations:
  status_of_lldp_$:
    each: [pse, pd]
    event: lldp
    views: [lldp-pse, lldp-pd]
    is: { from: $, snapshot: TRUE }
    rules:
      - rule: request-not-granted
        side: pse
        severity: warning
        rank: 22
        require: "event.requested <= event.allocated"
        message: >-
          the PD asks for {event.requested} and is allocated {event.allocated}. If that lasts, it may run with features off. Check
          the switch's budget, the port's limit, and that LLDP power is enabled on it
        confidence: assumed
      - rule: [over-class, P_CLASS_PD]
        side: pd
        severity: warning
        rank: 23
        when: "event.from = pd * event.class != 4"
        require: "event.requested <= sum(status_cost(P_CLASS_PD(event.class), event.class), P_STATUS_STEP)"
        message: "the PD asks for {event.requested}; Class {event.class} allows {P_CLASS_PD(event.class)}. Check the PD's LLDP settings"
        confidence: assumed
