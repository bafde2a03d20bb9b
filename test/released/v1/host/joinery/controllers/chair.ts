import { ModelController, type Form } from 'prisma-joinery';
import { loadChairViewModel, type ChairViewModel } from '../view-models/chair.js';

/** The pages under /Chair. What is not overridden here works as on the generic pages. */
export class ChairController extends ModelController {
  override readonly listColumns = ['name', 'code', 'serial', 'weight', 'woods', 'showings'];

  /** Nothing else is bound, whatever is posted. */
  override readonly editable = [
    'name',
    'code',
    'serial',
    'weight',
    'price',
    'stacks',
    'finish',
    'sizes',
    'launched',
    'maker',
    'woods',
    'showings',
    'stock',
  ];

  override loadForm(form: Form): Promise<ChairViewModel> {
    return loadChairViewModel(form);
  }
}
