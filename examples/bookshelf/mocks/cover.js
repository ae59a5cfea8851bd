const PALETTES = [
  ['#1f3d36', '#9fd0b4'],
  ['#a8442a', '#f6c99b'],
  ['#27385f', '#a9c1f0'],
  ['#e3b04b', '#4a3410'],
  ['#5a2a4a', '#f0b3c6'],
  ['#e6ddc9', '#2f4858'],
  ['#14606b', '#f2e2b3'],
]

const MOTIFS = [
  '<circle cx="100" cy="200" r="58"/><circle cx="100" cy="200" r="38"/><circle cx="100" cy="200" r="18"/>',
  '<path d="M45 145h110L45 255h110zM72 145l56 110M128 145 72 255"/>',
  '<path d="M40 258v-54a60 60 0 0 1 120 0v54zM64 258v-54a36 36 0 0 1 72 0v54M88 258v-54a12 12 0 0 1 24 0v54"/>',
  '<circle cx="76" cy="200" r="44"/><circle cx="124" cy="200" r="44"/>',
  '<path d="m100 140 60 60-60 60-60-60zM100 166l34 34-34 34-34-34z"/>',
]

const escapeXml = (text) => text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`)

/** Draws a book's cover as an SVG image. */
export function drawCover({ id, title }) {
  const [paper, ink] = PALETTES[(id - 1) % PALETTES.length]
  const lines = title.match(/\S.{0,13}(?=\s|$)|\S{1,14}/gu).slice(0, 4)
  const text = lines.map(
    (line, row) => `<text x="100" y="${50 + row * 24}">${escapeXml(line.trim())}</text>`,
  )
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 290">
    <rect width="200" height="290" fill="${paper}"/>
    <rect width="8" height="290" opacity=".16"/>
    <g fill="none" stroke="${ink}" stroke-width="2">${MOTIFS[(id - 1) % MOTIFS.length]}</g>
    <g fill="${ink}" font-family="Georgia, serif" font-size="20" text-anchor="middle">${text.join('')}</g>
  </svg>`
}
