repo:
  namespace: dhom
