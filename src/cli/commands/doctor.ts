import { ALL_RIGHTS } from '../../model/policies/rights.js';
import { datasourceSetting } from '../../model/schema/source.js';
import { formatCount } from '../../model/schema/words.js';
import { adviseIndexes } from '../doctor/constraints.js';
import { findProblems } from '../doctor/doctor.js';
import { formatFinding } from '../doctor/finding.js';
import { withDatabase, type ProjectFlags } from '../project.js';

/** Prints the database's problems and advice on indexes. Changes nothing, and exits with 1 if there is a problem. */
export function doctor(flags: ProjectFlags): Promise<void> {
  return withDatabase(flags, true, async (database, { files }) => {
    const hasForeignKeys = datasourceSetting(files, 'relationMode') !== '"prisma"';
    const findings = await database.read(ALL_RIGHTS, (db) => findProblems(db, hasForeignKeys));
    const advice = await database.read(ALL_RIGHTS, adviseIndexes);
    for (const finding of [...findings, ...advice]) console.log(formatFinding(finding, database.dialect));
    const { models, implicitJoins } = database.schema;
    const joins = formatCount([...models, ...implicitJoins].filter(({ join }) => join).length, 'join');
    const verdict =
      findings.length > 0 ? `${formatCount(findings.length, 'finding')}. Nothing was changed.` : 'nothing is wrong.';
    console.log(`Checked ${joins}: ${verdict}`);
    if (advice.length > 0) console.log('What is slow above is no fault, but an index would mend it.');
    if (findings.length > 0) process.exitCode = 1;
  });
}
