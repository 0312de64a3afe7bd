import { TOOL_TAGS } from '../../core/listen.js';
import { isOn } from '../../core/options.js';
import { attribute, native } from '../../core/tree.js';

export const isTool = (element: Element): boolean => TOOL_TAGS.includes(native(element, 'localName'));

export const isIgnored = (element: Element): boolean => isOn(attribute(element, 'data-track-ignore'));

/** Whether a path of elements passes through one of the tools, or through an area that the author left out. */
export const isLeftOut = (path: Element[]): boolean => path.some((element) => isTool(element) || isIgnored(element));
