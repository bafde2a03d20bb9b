import type { FormOf, LinkRow } from '../../index.js';
import type { PrismaClient } from '../../../prisma/generated/client.js';

/** What views/Tech/form.ejs shows: the stored record, with any unsaved changes on top. */
export interface TechViewModel {
  Tech: { TechName: string };
  TechsLocations: LinkRow[];
}

export async function loadTechViewModel(form: FormOf<PrismaClient, 'Tech'>): Promise<TechViewModel> {
  return {
    Tech: form.values('TechName'),
    TechsLocations: await form.rows('TechsLocations'),
  };
}
