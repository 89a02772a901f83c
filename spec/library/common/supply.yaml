# Several ports on one supply: one port in full, and three that are reduced to their budgets.
format: 1
inputs:
  with_supply: { about: the port shares a supply with three others }

parameters:
  P_SUPPLY: { about: the shared supply in the supply scenarios, value: 100W, confidence: assumed }
  P_OTHER_PORT:
    about: budgets that another port can ask for; their sums fall on both sides of what leaves room for each Class
    table: { 1: 10W, 2: 35.5W, 3: 70W }
    confidence: assumed

definitions:
  p_other_ports: "sum(p_port_2, p_port_3, p_port_4)"
  p_spare: "diff(P_SUPPLY, sum(allocation, p_other_ports))"
  supply_has_room: { side: pse, is: "!with_supply + sum(p_other_ports, p_class) <= P_SUPPLY" }

diagrams:
  port_$:
    each: 2..4
    title: Abstract port $
    about: >-
      A port may lower its budget at any time, and raise it only where the supply has room. The property
      port-abstraction-holds checks the full port against this rule.
    abstracts: Everything but the budget.
    side: pse
    confidence: assumed
    active: with_supply
    variables:
      p_port_$: { about: budget of port $, type: power }
    states:
      HOLD:
        exits:
          - { id: release, may: "p_port_$ > 0", to: HOLD, do: ["p_port_$ <= 0W"] }
          - { id: small, may: "P_OTHER_PORT(1) != p_port_$ * P_OTHER_PORT(1) <= sum(p_port_$, p_spare)", to: HOLD, do: ["p_port_$ <= P_OTHER_PORT(1)"] }
          - { id: middle, may: "P_OTHER_PORT(2) != p_port_$ * P_OTHER_PORT(2) <= sum(p_port_$, p_spare)", to: HOLD, do: ["p_port_$ <= P_OTHER_PORT(2)"] }
          - { id: large, may: "P_OTHER_PORT(3) != p_port_$ * P_OTHER_PORT(3) <= sum(p_port_$, p_spare)", to: HOLD, do: ["p_port_$ <= P_OTHER_PORT(3)"] }

  port_watch:
    title: The full port, seen as an abstract one
    about: Follows the full port's allocation by the abstract ports' rule, and stops at a change that the rule forbids.
    confidence: assumed
    active: with_supply
    variables:
      p_port_1: { about: budget of the full port, type: power }
    states:
      FOLLOW:
        exits:
          - { id: lower, when: "allocation < p_port_1", to: FOLLOW, do: ["p_port_1 <= allocation"] }
          - { id: raise, when: "allocation > p_port_1 * sum(allocation, p_other_ports) <= P_SUPPLY", to: FOLLOW, do: ["p_port_1 <= allocation"] }

properties:
  supply-not-oversubscribed:
    says: The allocations of four ports on one supply never add up to more than it has.
    scenarios: [supply]
    when: "pi_powered * p_other_ports > 0"
    always: "sum(allocation, p_other_ports) <= P_SUPPLY"
    clause: PSE power management
    confidence: reconstructed
  port-abstraction-holds:
    says: Each change of the full port's allocation is one that an abstract port could make, and never above its Class.
    scenarios: [supply]
    settled: true
    when: pi_powered
    always: "p_port_1 = allocation * allocation <= p_class"
    confidence: assumed
