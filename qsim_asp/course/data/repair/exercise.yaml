summary: Repair the first draft of the piano problem, whose furniture passes through walls
draft: piano-draft
reference: piano
steps: 13
