import { examine } from '../doctor/doctor.js';
import { ALL_RIGHTS } from '../policies/rights.js';
import { datasourceSetting } from '../schema/source.js';
import { counted } from '../schema/words.js';
import { withDatabase, type ProjectFlags } from './project.js';

export function doctor(flags: ProjectFlags): Promise<void> {
  return withDatabase(flags, true, async (database, { files }) => {
    const hasForeignKeys = datasourceSetting(files, 'relationMode') !== '"prisma"';
    const findings = await database.read(ALL_RIGHTS, (db) => examine(db, hasForeignKeys));
    for (const { model, problem, fix, sql } of findings) {
      console.log([`${model.table.name}: ${problem}`, `  Fix: ${fix}`, ...(sql ? [`    ${sql}`] : []), ''].join('\n'));
    }
    const { models, implicitJoins } = database.schema;
    const joins = counted([...models, ...implicitJoins].filter(({ join }) => join).length, 'join');
    console.log(
      `Checked ${joins}: ${findings.length > 0 ? `${counted(findings.length, 'finding')}. Nothing was changed.` : 'nothing is wrong.'}`,
    );
    if (findings.length > 0) process.exitCode = 1;
  });
}
