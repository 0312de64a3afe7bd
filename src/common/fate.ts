/** Why a sink let an event go. */
export type DropReason =
  | 'consent-denied'
  | 'filtered'
  | 'sampled-out'
  | 'transform'
  | 'invalid'
  | 'too-deep'
  | 'too-large'
  | 'queue-full'
  | 'expired'
  | 'rejected'
  | 'not-stored'
  | 'recorder-missing'
  | 'recorder-failed';

/** Where an event stands in a sink: held for consent, waiting, sent, taken by a recorder, or dropped. */
export type Fate = 'held' | 'waiting' | 'sent' | 'recorded' | DropReason;
