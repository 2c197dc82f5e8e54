/** `platter/p800` */
export {};
