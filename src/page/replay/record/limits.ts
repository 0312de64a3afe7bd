/** What the panel says when the person does something that a journey cannot hold. */
export const LIMITS = {
  drag: 'Dragging is not recorded, and a replay will leave it out.',
  rightClick: 'A right click is not recorded, and a replay will leave it out.',
  file: 'Choosing a file is not recorded, and a replay will leave it out.',
  frame: 'What you do in a frame from another origin is not recorded.',
  tab: 'What you do in another tab is not recorded.',
  closedRoot: 'Typing inside a closed shadow root is not recorded.',
  looseText: 'Text that is typed outside a field is not recorded, as it may be secret.',
  storage: 'The recording cannot go on to another page, because sessionStorage is forbidden or full.',
};
