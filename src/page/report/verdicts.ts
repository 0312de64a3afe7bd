import type { VariantTest } from '../../common/answers.js';
import { chanceOf, UNLIKELY } from './chance.js';

type Variant = VariantTest['variants'][number];

export interface Verdict {
  variant: Variant;
  control: Variant;
  /** How often chance alone gives such a gap. Undefined when there are too few to tell. */
  chance: number | undefined;
  isReal: boolean;
}

/** Sets each variant against the control, which is the one so named, or else the first by name. Real differences come first. */
export function verdictsOf(variants: Variant[]): Verdict[] {
  const isControl = ({ value }: Variant) => Number(/^(control|original|baseline)$/i.test(value));
  const [control, ...others] = variants.toSorted(
    (one, other) => isControl(other) - isControl(one) || one.value.localeCompare(other.value),
  );
  if (!control) return [];
  const verdicts = others.map((variant) => {
    const chance = chanceOf([variant.converted, variant.total], [control.converted, control.total]);
    // The threshold is shared among the variants (Bonferroni), since each is another chance of a lucky result.
    return { variant, control, chance, isReal: (chance ?? 1) * others.length < UNLIKELY };
  });
  return verdicts.sort((one, other) => Number(other.isReal) - Number(one.isReal));
}
