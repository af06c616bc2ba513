// Run before a page's own scripts: each animation frame comes late, as on a busy machine.
{
  const LATENESS = 150;
  const onTime = requestAnimationFrame.bind(window);
  const waiting = new Map();
  let [lastId, isDue] = [0, false];

  const runFrame = (time) => {
    isDue = false;
    for (const [id, callback] of [...waiting]) if (waiting.delete(id)) callback(time);
  };
  window.requestAnimationFrame = (callback) => {
    if (!isDue) setTimeout(onTime, LATENESS, runFrame);
    isDue = true;
    waiting.set(++lastId, callback);
    return lastId;
  };
  window.cancelAnimationFrame = (id) => waiting.delete(id);
}
