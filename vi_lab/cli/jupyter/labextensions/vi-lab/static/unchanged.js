// JupyterLab writes the kernel's own description into a notebook as it opens, and so marks it as changed.
// That is no change of the reader's, and a notebook with labs stays clean until they make one.

function incidental({ metadataChange, ...others }) {
  const describes = ({ key, oldValue, newValue }) => key === "language_info" || (key === "kernelspec" && oldValue?.name === newValue?.name);
  const changes = [...(metadataChange ?? [])].map(([key, change]) => ({ key, ...change }));
  return changes.length > 0 && changes.every(describes) && !Object.values(others).some(Boolean);
}

export async function keepUnchanged({ context }, isLab) {
  await context.ready;
  const { model } = context, outputs = [...model.cells].flatMap((cell) => cell.outputs?.toJSON() ?? []);
  if (!outputs.some(({ data }) => data && isLab(data))) return;
  let edited = model.dirty;
  const note = () => (edited = true);
  model.sharedModel.changed.connect((_, change) => {
    if (!incidental(change)) edited ||= !change.stateChange;
    else if (!edited) model.dirty = false;
  });
  for (const cell of model.cells) cell.contentChanged.connect(note);
}
