export const send = (values) => fetch('/send', { method: 'POST', body: JSON.stringify(values) });

export const PLANS = ['Zqsmall', 'Zqlarge'];
export const CITIES = ['Zqoslo', 'Zqrome'];
