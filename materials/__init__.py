"""Concrete, steel and bond: strain and old state in; stress, tangent and new state out.

Conventions, for this package and for `fem`:

- Tension is positive. Shear strains are engineering strains.
- The Voigt order is xx, yy, xy in plane stress, and xx, yy, zz, xy, yz, xz in 3D.
- The last axis of an array runs over the points. Continuum arrays are (components, points), and
  tangents (components, components, points), with the points cell by cell and padded to whole
  packs (`materials.packs`). Uniaxial arrays are (points,).
- A material reads the old state and writes the new one; only the solver decides when new becomes
  old.
"""
