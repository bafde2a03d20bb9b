import { ModelController, type FormOf } from 'prisma-joinery';
import type { PrismaClient } from '../../generated/client.js';
import { loadPieceViewModel, type PieceViewModel } from '../view-models/piece.js';

/** The pages under /Piece. What is not overridden here works as on the generic pages. */
export class PieceController extends ModelController<PrismaClient, 'Piece'> {
  override readonly listColumns = ['name', 'code', 'stage', 'price', 'glazes', 'stock'] as const;

  /** Nothing else is bound, whatever is posted. */
  override readonly editable = [
    'name',
    'code',
    'stage',
    'weight',
    'price',
    'cost',
    'serial',
    'foodSafe',
    'marks',
    'thrownOn',
    'studio',
    'potter',
    'glazes',
    'stock',
    'firings',
    'notes',
  ] as const;

  override loadForm(form: FormOf<PrismaClient, 'Piece'>): Promise<PieceViewModel> {
    return loadPieceViewModel(form);
  }
}
