// The traversals and loops that every strategy file can use. The names are Stratego's,
// except for `normalize`, `tryAll`, `allTopdown` and `allBottomup`, which are ELEVATE's.

def try s = s <+ id
def repeat s = try (s ; repeat s)
def repeat1 s = s ; repeat s

def topdown s = s ; all (topdown s)
def bottomup s = all (bottomup s) ; s
def downup s = s ; all (downup s) ; s

def oncetd s = s <+ one (oncetd s)
def oncebu s = one (oncebu s) <+ s
def alltd s = s <+ all (alltd s)
def sometd s = s <+ some (sometd s)
def somebu s = some (somebu s) <+ s

def innermost s = bottomup (try (s ; innermost s))
def outermost s = repeat (oncetd s)

def everywhere s = bottomup (try s)
def has s = test (oncetd s)
def inside s = parent (s <+ inside s)
def within c s = test c ; everywhere s <+ all (within c s)
def outside c s = test c <+ all (outside c s) ; try s

def normalize s = outermost s
def tryAll s = everywhere s
def allTopdown s = topdown s
def allBottomup s = bottomup s
