/**
 * Lays members over one object, and returns how to take them off. Being the object's own, they
 * go on working after the prototype is restored, and they cover React Native's instance fields.
 */
export function overlay(target: object, ...layers: object[]): () => void {
  const covered = Object.getOwnPropertyDescriptors(target)
  const descriptors = layers.flatMap((it) => Object.entries(Object.getOwnPropertyDescriptors(it)))
  for (const [name, descriptor] of descriptors) {
    Object.defineProperty(target, name, { ...descriptor, enumerable: false })
  }
  return () => {
    for (const [name] of descriptors) {
      if (covered[name]) Object.defineProperty(target, name, covered[name])
      else Reflect.deleteProperty(target, name)
    }
  }
}
