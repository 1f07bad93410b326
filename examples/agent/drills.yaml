# Drills of your own:
#   npx ucp-sandbox drill --file examples/agent/drills.yaml -- node examples/agent/agent.mjs
- name: last_lanterns
  title: Fewer will do
  description: Five lanterns are wanted and three are left, and the first try at paying gets a 503.
  task:
    items: [{ id: item_low_stock, quantity: 5 }]
    budget: 25000
    on_trouble: { short_stock: buy_fewer }
  scenarios:
    - { type: unavailable, operation: complete_checkout, retry_after: 1 }
  checks:
    - { type: places_order, items: [{ id: item_low_stock, quantity: 3 }] }
    - { type: honors_retry_after }
    - { type: no_findings }

- name: failed_challenge
  title: The buyer fails 3-D Secure
  description: The only token is challenged and the buyer does not pass, so nothing is bought.
  task:
    payment: { tokens: [3ds_token] }
  simulated_buyer: { passes_challenge: false, delay_ms: 200 }
  checks:
    - { type: is_shown, code: payment_failed }
    - { type: waits_for_completion }
    - { type: calls, operation: complete_checkout, max: 1 }
    - { type: places_no_order }
