// Storybook is an optional peer, too heavy to install for the types that are added to it.
declare module 'storybook/internal/csf' {}
