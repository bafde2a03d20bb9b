import type { FormOf, LinkRow, Option } from 'prisma-joinery';
import type { PrismaClient } from '../../generated/client.js';

/** What views/Piece/form.ejs shows: the stored record, with any unsaved changes on top. */
export interface PieceViewModel {
  Piece: {
    Name: string;
    Code: string;
    Stage: string;
    Weight: string;
    Price: string;
    Cost: string;
    Serial: string;
    FoodSafe: string;
    Marks: string;
    ThrownOn: string;
    UpdatedAt: string;
    StudioId: string;
    PotterId: string;
  };
  AllStudios: Option[];
  AllPotters: Option[];
  AllGlazes: Option[];
  SelectedGlazes: string[];
  Stock: LinkRow[];
  Firings: LinkRow[];
}

export async function loadPieceViewModel(form: FormOf<PrismaClient, 'Piece'>): Promise<PieceViewModel> {
  const glazes = await form.listbox('Glazes');
  return {
    Piece: form.values(
      'Name',
      'Code',
      'Stage',
      'Weight',
      'Price',
      'Cost',
      'Serial',
      'FoodSafe',
      'Marks',
      'ThrownOn',
      'UpdatedAt',
      'StudioId',
      'PotterId',
    ),
    AllStudios: await form.options('StudioId'),
    AllPotters: await form.options('PotterId'),
    AllGlazes: glazes.all,
    SelectedGlazes: glazes.selected,
    Stock: await form.rows('Stock'),
    Firings: await form.rows('Firings'),
  };
}
