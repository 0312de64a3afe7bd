import { track } from './track.js';
import { attempt } from './warn.js';

/** What the callback of `@tracked` is told about a call. */
export interface TrackedCall<Instance = unknown> {
  methodName: string;
  instance: Instance;
  eventName: string;
  args: unknown[];
}

type Method = (this: never, ...args: never[]) => unknown;

/** Fits both the standard decorators and TypeScript's experimental ones. */
export interface TrackedDecorator {
  <Decorated extends Method>(method: Decorated, context: ClassMethodDecoratorContext<never>): Decorated;
  <Descriptor extends PropertyDescriptor>(prototype: object, name: string | symbol, descriptor: Descriptor): Descriptor;
}

function trackCall({ eventName, instance }: TrackedCall): void {
  track('call', { name: eventName, from: instance as Element });
}

/**
 * A method decorator that reports each call before the method runs: to `callback`, or without one as an event of
 * kind `call`, with the scopes of `this` when that is an element. Arguments are never put in the event.
 */
export function tracked<Instance = unknown>(
  eventName: string,
  callback: (call: TrackedCall<Instance>) => void = trackCall,
): TrackedDecorator {
  const wrap = (method: Method, name: string | symbol) =>
    function (this: Instance, ...args: unknown[]): unknown {
      attempt(`@tracked('${eventName}')`, () =>
        callback({ methodName: String(name), instance: this, eventName, args: [...args] }),
      );
      return Reflect.apply(method, this, args);
    };
  return ((target: Method, context: ClassMethodDecoratorContext | string | symbol, descriptor: PropertyDescriptor) =>
    typeof context === 'object'
      ? wrap(target, context.name)
      : { ...descriptor, value: wrap(descriptor.value, context) }) as TrackedDecorator;
}
