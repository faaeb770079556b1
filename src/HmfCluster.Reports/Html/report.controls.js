// Menus, sliders, legends, and commands with their buttons.

/** Those that are there already are kept, so that one which is being moved keeps the focus. */
function showSliders(parent, sliders) {
  const names = sliders.map(slider => slider.name).join();
  if (parent.dataset.names !== names) {
    parent.dataset.names = names;
    parent.replaceChildren();
    for (const { name } of sliders) {
      const label = add(parent, 'label');
      add(label, 'span');
      Object.assign(add(label, 'input'), { type: 'range', name });
    }
  }
  sliders.forEach(({ text, count, place, pick }, k) => {
    const [caption, input] = parent.children[k].children;
    caption.textContent = text;
    Object.assign(input, { max: count - 1, value: place, oninput: () => pick(Number(input.value)) });
  });
}

function showMenu(id, names, chosen) {
  byId(id).replaceChildren(...names.map(name => new Option(name, name, false, name === chosen)));
}

/** The texts are the report's own, and so may have markup. */
function showLegend(list, entries) {
  list.replaceChildren();
  for (const [text, style] of entries) {
    const entry = add(list, 'li');
    Object.assign(add(entry, 'span').style, style);
    entry.insertAdjacentHTML('beforeend', text);
  }
}

/** A line breaks only between flags. With no flags, there is nothing to draw, and so no command. */
function showCommand(id, flags) {
  const code = byId(id);
  code.closest('.command').hidden = flags.length === 0;
  code.replaceChildren();
  flags.forEach((flag, k) => {
    code.append(k > 0 ? ' ' : '');
    add(code, 'span', flag);
  });
  code.nextElementSibling.textContent = 'Copy';
}

/** A browser may refuse the clipboard. The command is then selected for the reader to copy. */
async function copy({ target: button }) {
  const code = button.previousElementSibling;
  try {
    await navigator.clipboard.writeText(code.textContent);
    button.textContent = 'Copied';
  } catch {
    getSelection().selectAllChildren(code);
    button.textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
  }
}

document.querySelectorAll('.command button').forEach(button => button.addEventListener('click', copy));
