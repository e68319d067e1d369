/** What ties a field to its label, its meaning and its error. */
export interface Wiring {
  id: string;
  name: string;
  'aria-describedby': string;
  'aria-invalid': boolean;
}

export const fieldId = (path: string): string => `parameter-${path}`;
