import { CliError, type Command } from '../command.ts'

export const generate: Command = {
  name: 'generate',
  summary: 'Write a typed module of mocks for an OpenAPI document',
  positionals: ['<spec>'],
  options: {
    out: { short: 'o', value: 'dir', summary: 'The folder to write index.ts to' },
    watch: { summary: 'Write it again whenever the document changes' },
    check: { summary: 'Write nothing, and fail if the module is out of date' },
    'allow-refs': { value: 'list', summary: 'More URLs and folders that $refs may lead into' },
    package: { value: 'name', summary: 'The name that standin is installed under, such as msw' },
  },
  async run({ positionals: [spec], values, switches }) {
    if (!spec || !values.out) {
      throw new CliError(
        'Name a document and a folder: standin generate openapi.yaml -o src/mocks.',
      )
    }
    if (switches.watch && switches.check) throw new CliError('Use either --watch or --check.')
    if (switches.watch && /^https?:/i.test(spec)) {
      throw new CliError(
        '--watch needs a file, and this is a URL. Download it, or leave --watch out.',
      )
    }
    const job = {
      spec,
      folder: values.out,
      allowRefs: values['allow-refs']?.split(',').flatMap((place) => place.trim() || []) ?? [],
      packageName: values.package ?? 'standin',
      onlyChecks: switches.check ?? false,
    }
    // Loaded here, so that the other commands start without its parsers.
    if (switches.watch) return (await import('../generate/watch.ts')).watch(job)
    const { generateModule, report } = await import('../generate/run.ts')
    report(await generateModule(job))
  },
}
