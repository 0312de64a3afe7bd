'use client';

export const Side = () => <h1>{typeof window === 'undefined' ? 'Server' : 'Browser'}</h1>;
