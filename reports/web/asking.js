export const byId = (id) => document.getElementById(id);
export const words = document.body.dataset;

export async function ask(path, method = "GET", body = undefined) {
  const url = new URL(path, location.origin);
  url.searchParams.set("lang", document.documentElement.lang);
  const response = await fetch(url, { method, body }).catch(() => { throw new Error(words.offline); });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}
