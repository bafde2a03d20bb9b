import { ModelController, type Form } from '../../index.js';
import { loadTechViewModel, type TechViewModel } from '../view-models/tech.js';

/** The pages under /Tech. What is not overridden here works as on the generic pages. */
export class TechController extends ModelController {
  override readonly listColumns = ['techName', 'techsLocations'];

  /** Nothing else is bound, whatever is posted. */
  override readonly editable = ['techName', 'techsLocations'];

  override loadForm(form: Form): Promise<TechViewModel> {
    return loadTechViewModel(form);
  }
}
