<script setup>
const { data: books } = await useFetch('/api/books')
const user = ref()
onMounted(async () => (user.value = await $fetch('https://api.test/user')))
</script>

<template>
  <h1>Hello {{ user?.name }}</h1>
  <ul>
    <li v-for="book in books" :key="book">{{ book }}</li>
  </ul>
</template>
