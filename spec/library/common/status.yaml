# How a snapshot of a port is judged.
format: 1
observations:
  status:
    views: [physical]
    side: pse
    rules:
      - rule: status
        require: "if(event.state = delivering, pi_powered, !pse_on)"
        message: "the port is reported as {event.state}, against the events before"
        confidence: reconstructed
