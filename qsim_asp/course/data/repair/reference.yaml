include: piano
