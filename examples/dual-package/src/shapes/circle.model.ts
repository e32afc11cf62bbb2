import { round } from "@/util/round";

export interface Circle {
  radius: number;
}

export function describe({ radius }: Circle): string {
  return `A circle of radius ${radius} has an area of ${round(Math.PI * radius ** 2)}.`;
}
