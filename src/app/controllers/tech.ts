import { ModelController, type FormOf } from '../../index.js';
import type { PrismaClient } from '../../../prisma/generated/client.js';
import { loadTechViewModel, type TechViewModel } from '../view-models/tech.js';

/** The pages under /Tech. What is not overridden here works as on the generic pages. */
export class TechController extends ModelController<PrismaClient, 'Tech'> {
  override readonly listColumns = ['techName', 'techsLocations'] as const;

  /** Nothing else is bound, whatever is posted. */
  override readonly editable = ['techName', 'techsLocations'] as const;

  override loadForm(form: FormOf<PrismaClient, 'Tech'>): Promise<TechViewModel> {
    return loadTechViewModel(form);
  }
}
