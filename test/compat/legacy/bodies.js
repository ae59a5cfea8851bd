export const post = (type, body) => ({ method: 'POST', headers: { 'content-type': type }, body })

export const postJson = (value) => post('application/json', JSON.stringify(value))

/** Each part is `[name, content, filename?]`. */
export function postForm(...parts) {
  const encode = ([name, content, filename]) => {
    const file = filename ? `; filename="${filename}"\r\nContent-Type: text/csv` : ''
    return `--edge\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n${content}\r\n`
  }
  return post('multipart/form-data; boundary=edge', `${parts.map(encode).join('')}--edge--\r\n`)
}
