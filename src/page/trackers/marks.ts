import type { Declaration } from '../core/declaration.js';
import { numbersOption, type Quantity } from '../core/options.js';

const PERCENTAGES: Quantity = { units: { '%': 1 }, min: 1, max: 100, example: '"25 50 75 100"' };

export function marksOf(declaration: Declaration): number[] {
  const marks = numbersOption(declaration, 'marks', PERCENTAGES);
  return marks.length ? [...new Set(marks)].sort((a, b) => a - b) : [25, 50, 75, 100];
}
