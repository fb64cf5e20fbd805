% Output: a simulation is its relations, and where it loops to. Helper atoms never tell two simulations apart.

#defined rel/5.  #defined chosen/6.  #defined loop_to/1.

#show rel/5.
#show chosen/6.
#show loop_to/1.
