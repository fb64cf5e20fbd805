% The grader adds this to each submission. Most cases use a single operator, and clingo would warn of all the others.

#defined previous/2.  #defined weak_previous/2.  #defined once/2.        #defined historically/2.  #defined since/3.
#defined next/2.      #defined weak_next/2.      #defined eventually/2.  #defined always/2.        #defined until/3.
#defined pair/3.
