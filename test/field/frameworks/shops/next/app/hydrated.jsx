'use client';
import { useEffect } from 'react';

export function Hydrated() {
  useEffect(() => void (window.isHydrated = true), []);
}
