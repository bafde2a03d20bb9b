import type { Form, LinkRow, Option } from 'prisma-joinery';

/** What views/Chair/form.ejs shows: the stored record, with any unsaved changes on top. */
export interface ChairViewModel {
  Chair: {
    Name: string;
    Code: string;
    Serial: string;
    Weight: string;
    Price: string;
    Stacks: string;
    Finish: string;
    Sizes: string;
    Drawing: string;
    Launched: string;
    CreatedAt: string;
    UpdatedAt: string;
    MakerId: string;
  };
  AllMakers: Option[];
  AllWoods: Option[];
  SelectedWoods: string[];
  Showings: LinkRow[];
  Stock: LinkRow[];
}

export async function loadChairViewModel(form: Form): Promise<ChairViewModel> {
  const woods = await form.listbox('Woods');
  return {
    Chair: form.values(
      'Name',
      'Code',
      'Serial',
      'Weight',
      'Price',
      'Stacks',
      'Finish',
      'Sizes',
      'Drawing',
      'Launched',
      'CreatedAt',
      'UpdatedAt',
      'MakerId',
    ),
    AllMakers: await form.options('MakerId'),
    AllWoods: woods.all,
    SelectedWoods: woods.selected,
    Showings: await form.rows('Showings'),
    Stock: await form.rows('Stock'),
  };
}
