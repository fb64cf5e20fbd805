# The alternating bit protocol over channels that may lose a message. They do so only under noise, which is free.
parameters: {n: 6}
variables:
  sent: integer 0..n
  got: integer 0..n
  data: [none, even, odd]
  ack: [none, even, odd]
  noise: boolean
define:
  bit(k): if k mod 2 = 0 then even else odd
actions:
  send: {when: sent < n, set: {data: bit(sent)}}
  receive: {when: data != none, set: {got: "if data = bit(got) and got < n then got + 1 else got", ack: data, data: none}}
  confirm: {when: ack != none, set: {sent: "if ack = bit(sent) and sent < n then sent + 1 else sent", ack: none}}
  lose_data: {when: noise, set: {data: none}}
  lose_ack: {when: noise, set: {ack: none}}
  wait: {}
initial: sent = 0 and got = 0 and data = none and ack = none
fairness:
  - send or not enabled(send)
  - (always eventually enabled(receive)) -> always eventually receive
  - (always eventually enabled(confirm)) -> always eventually confirm
properties:
  in step: always got - sent in 0..1
  delivered: eventually got = n
